package dev.gatehouse.internal.accounts.secondfactor;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Checks;
import dev.gatehouse.internal.text.Text;
import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.time.Instant;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.bouncycastle.util.encoders.Base32;

/**
 * The secret of an authenticator app, and its codes by RFC 6238. They have six digits, last 30
 * seconds and use SHA-1, since many apps silently ignore any other choice.
 *
 * @param secret 160 bits in base 32
 */
public record Totp(String secret) {
  private static final int SECRET_BYTES = 20;
  private static final int STEP_SECONDS = 30;
  private static final Pattern SECRET = Pattern.compile("[A-Z2-7]{32}");

  public Totp {
    Checks.require(SECRET.matcher(secret).matches(), "the secret must be 32 characters of base 32");
  }

  public static Totp random() {
    return new Totp(Base32.toBase32String(Secrets.randomBytes(SECRET_BYTES)));
  }

  public String codeAt(Instant time) {
    return codeOf(stepAt(time));
  }

  /** Returns the latest step that has this code. A phone's clock may be one step off. */
  public OptionalLong stepOf(String typed, Instant now) {
    String code = plain(typed);
    return LongStream.rangeClosed(stepAt(now) - 1, stepAt(now) + 1)
        .filter(step -> Secrets.equal(code, codeOf(step)))
        .max();
  }

  /** Returns what a QR code tells an app. Its label has room for only one colon. */
  public String uri(UserName user) {
    String issuer = Text.percentEncode(user.account());
    return "otpauth://totp/%s:%s?secret=%s&issuer=%s"
        .formatted(issuer, Text.percentEncode(user.user().replace(':', ' ')), secret, issuer);
  }

  /** Drops the spaces and hyphens with which codes are shown, and folds full-width digits. */
  static String plain(String typed) {
    return Normalizer.normalize(typed, Normalizer.Form.NFKC)
        .replaceAll("[\\s-]", "")
        .toLowerCase(Locale.ROOT);
  }

  private static long stepAt(Instant time) {
    return time.getEpochSecond() / STEP_SECONDS;
  }

  private String codeOf(long step) {
    byte[] counter = ByteBuffer.allocate(Long.BYTES).putLong(step).array();
    byte[] mac = Secrets.hmac("HmacSHA1", Base32.decode(secret.getBytes(US_ASCII)), counter);
    int number = ByteBuffer.wrap(mac).getInt(mac[mac.length - 1] & 0xf) & Integer.MAX_VALUE;
    return String.format(Locale.ROOT, "%06d", number % 1_000_000);
  }

  /** Leaves out the secret. */
  @Override
  public String toString() {
    return "Totp[hidden]";
  }
}
