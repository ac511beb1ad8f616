package dev.gatehouse.store.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The digests that ETags and shortened names are made of. */
public final class Digests {
  private Digests() {}

  public static MessageDigest md5() {
    return named("MD5");
  }

  /** Completes the digest, in lower-case hex. */
  public static String hex(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest());
  }

  public static String sha256Hex(String text) {
    MessageDigest digest = named("SHA-256");
    digest.update(text.getBytes(UTF_8));
    return hex(digest);
  }

  private static MessageDigest named(String algorithm) {
    try {
      return MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This Java runtime lacks " + algorithm, e);
    }
  }
}
