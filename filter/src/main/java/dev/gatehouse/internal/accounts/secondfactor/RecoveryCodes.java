package dev.gatehouse.internal.accounts.secondfactor;

import dev.gatehouse.internal.crypto.Secrets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.bouncycastle.util.encoders.Base32;

/** Codes for a user who has lost its app. With 80 random bits, a quick hash protects them. */
public final class RecoveryCodes {
  private static final int COUNT = 10;
  private static final int BYTES = 10;
  private static final int LENGTH = BYTES * 8 / 5;

  private RecoveryCodes() {}

  public static List<String> random() {
    return Stream.generate(() -> Base32.toBase32String(Secrets.randomBytes(BYTES)))
        .map(code -> code.toLowerCase(Locale.ROOT).replaceAll("(.{4})(?=.)", "$1-"))
        .limit(COUNT)
        .toList();
  }

  static boolean looksLikeOne(String typed) {
    return Totp.plain(typed).length() == LENGTH;
  }

  static String digest(String typed, String salt) {
    return Secrets.sha256(salt + "\0" + Totp.plain(typed));
  }
}
