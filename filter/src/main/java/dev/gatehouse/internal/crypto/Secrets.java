package dev.gatehouse.internal.crypto;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Randomness, digests and constant-time comparison. */
public final class Secrets {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final byte[] HEX_DIGITS = "0123456789abcdef".getBytes(ISO_8859_1);
  private static final ThreadLocal<MessageDigest> SHA256 =
      ThreadLocal.withInitial(() -> digest("SHA-256"));
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  private Secrets() {}

  public static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  /** Returns 128 random bits as 32 hex digits. */
  public static String randomHex() {
    return hex(randomBytes(16));
  }

  public static String sha256(String text) {
    return sha256(text.getBytes(UTF_8));
  }

  /** Returns the hash in hex. Looking the algorithm up would cost as much as a short text. */
  public static String sha256(byte[] bytes) {
    return hex(SHA256.get().digest(bytes));
  }

  /** Java 17's {@code HexFormat} takes longer to spell a hash than the processor to compute it. */
  public static String hex(byte[] bytes) {
    byte[] digits = new byte[2 * bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      digits[2 * i] = HEX_DIGITS[(bytes[i] >> 4) & 0xf];
      digits[2 * i + 1] = HEX_DIGITS[bytes[i] & 0xf];
    }
    return new String(digits, ISO_8859_1);
  }

  public static String hexDigest(String algorithm, String text) {
    return hex(digest(algorithm).digest(text.getBytes(UTF_8)));
  }

  /** Starts a hash that every JVM has. */
  public static MessageDigest digest(String algorithm) {
    try {
      return MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Takes a time that depends only on the length of {@code offered}. */
  public static boolean equal(String offered, String secret) {
    return MessageDigest.isEqual(offered.getBytes(UTF_8), secret.getBytes(UTF_8));
  }

  /** For secrets of a public length. It takes eight bytes at a step, where the JDK takes one. */
  public static boolean equalGivenLength(byte[] offered, byte[] secret) {
    if (offered.length != secret.length) {
      return false;
    }
    long difference = 0;
    int at = 0;
    for (; at + Long.BYTES <= offered.length; at += Long.BYTES) {
      difference |= (long) WORDS.get(offered, at) ^ (long) WORDS.get(secret, at);
    }
    for (; at < offered.length; at++) {
      difference |= offered[at] ^ secret[at];
    }
    return difference == 0;
  }

  public static byte[] hmac(String algorithm, byte[] key, byte[] message) {
    try {
      Mac mac = Mac.getInstance(algorithm);
      mac.init(new SecretKeySpec(key, algorithm));
      return mac.doFinal(message);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
