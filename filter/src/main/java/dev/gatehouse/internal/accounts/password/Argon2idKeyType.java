package dev.gatehouse.internal.accounts.password;

import dev.gatehouse.KeyType;
import dev.gatehouse.internal.crypto.Argon2;
import dev.gatehouse.internal.crypto.Secrets;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Argon2id in the PHC string format, so that hashes from other tools can be imported. */
final class Argon2idKeyType implements KeyType {
  private static final int MAX_PASSES = 10;
  private static final int MAX_LANES = 16;
  private static final Pattern PHC =
      Pattern.compile(
          "\\$argon2id\\$v=19\\$m=([1-9][0-9]{0,8}),t=([1-9][0-9]{0,3}),p=([1-9][0-9]{0,3})"
              + "\\$([A-Za-z0-9+/]{11,86})\\$([A-Za-z0-9+/]{22,86})");

  private record Hash(Argon2 cost, ByteBuffer salt, ByteBuffer digest) {}

  @Override
  public String name() {
    return "argon2id";
  }

  @Override
  public String encode(String password) {
    byte[] salt = Secrets.randomBytes(16);
    return format(salt, Argon2.STANDARD.hash(password, salt, 32));
  }

  /** Costs as much to check as any other, and nothing to make. */
  static String unmatchable() {
    return format(Secrets.randomBytes(16), Secrets.randomBytes(32));
  }

  static String format(byte[] salt, byte[] digest) {
    Argon2 cost = Argon2.STANDARD;
    Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
    return String.format(
        Locale.ROOT,
        "$argon2id$v=19$m=%d,t=%d,p=%d$%s$%s",
        cost.memoryKib(),
        cost.passes(),
        cost.lanes(),
        base64.encodeToString(salt),
        base64.encodeToString(digest));
  }

  @Override
  public void validate(String encoded) {
    parse(encoded);
  }

  @Override
  public boolean matches(String password, String encoded) {
    Hash stored = parse(encoded);
    byte[] digest = stored.digest().array();
    return MessageDigest.isEqual(
        stored.cost().hash(password, stored.salt().array(), digest.length), digest);
  }

  private static Hash parse(String encoded) {
    Matcher phc = PHC.matcher(encoded);
    if (!phc.matches()) {
      throw new IllegalArgumentException(
          "an argon2id value is $argon2id$v=19$m=M,t=T,p=P$SALT$HASH");
    }
    Argon2 cost =
        new Argon2(
            Integer.parseInt(phc.group(1)),
            Integer.parseInt(phc.group(2)),
            Integer.parseInt(phc.group(3)));
    if (cost.memoryKib() > Argon2.MAX_MEMORY_KIB
        || cost.passes() > MAX_PASSES
        || cost.lanes() > MAX_LANES) {
      throw new IllegalArgumentException(
          "an argon2id value may cost at most m="
              + Argon2.MAX_MEMORY_KIB
              + ",t="
              + MAX_PASSES
              + ",p="
              + MAX_LANES);
    }
    return new Hash(cost, decode(phc.group(4)), decode(phc.group(5)));
  }

  private static ByteBuffer decode(String base64) {
    return ByteBuffer.wrap(Base64.getDecoder().decode(base64));
  }
}
