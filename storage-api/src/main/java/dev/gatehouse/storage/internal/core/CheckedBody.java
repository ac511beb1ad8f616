package dev.gatehouse.storage.internal.core;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * An upload that fails in place of ending if it is too long or has the wrong MD5. The store keeps
 * nothing of a body that fails.
 */
public final class CheckedBody extends InputStream {
  /** The body went past its limit. */
  public static final class TooLargeException extends IOException {}

  /** The body does not have the MD5 that the client announced. */
  public static final class WrongDigestException extends IOException {}

  private final InputStream body;
  private final @Nullable String expectedMd5;
  private final MessageDigest md5 = newMd5();
  private long remaining;
  private @Nullable String actualMd5;

  /** Takes the MD5 in hex, or null to check only the length. */
  public CheckedBody(InputStream body, long maxBytes, @Nullable String expectedMd5) {
    this.body = body;
    this.remaining = maxBytes;
    this.expectedMd5 = expectedMd5;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = body.read(buffer, offset, length);
    if (count < 0) {
      checkDigest();
      return count;
    }
    remaining -= count;
    if (remaining < 0) {
      throw new TooLargeException();
    }
    if (expectedMd5 != null) {
      md5.update(buffer, offset, count);
    }
    return count;
  }

  private void checkDigest() throws WrongDigestException {
    if (actualMd5 == null) {
      actualMd5 = HexFormat.of().formatHex(md5.digest());
    }
    if (expectedMd5 != null && !expectedMd5.equalsIgnoreCase(actualMd5)) {
      throw new WrongDigestException();
    }
  }

  public static MessageDigest newMd5() {
    try {
      return MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This JVM has no MD5, which ETags need", e);
    }
  }
}
