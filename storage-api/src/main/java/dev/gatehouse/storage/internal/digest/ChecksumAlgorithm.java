package dev.gatehouse.storage.internal.digest;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/** The checksums that S3 keeps, by its names for them. */
public enum ChecksumAlgorithm {
  CRC32,
  CRC32C,
  CRC64NVME,
  SHA1,
  SHA256;

  public static Optional<ChecksumAlgorithm> named(String name) {
    return Arrays.stream(values()).filter(known -> known.name().equalsIgnoreCase(name)).findAny();
  }

  public String header() {
    return "x-amz-checksum-" + name().toLowerCase(Locale.ROOT);
  }

  public String element() {
    return "Checksum" + name();
  }

  MessageDigest start() {
    return switch (this) {
      case CRC32 -> new Crc32(new CRC32());
      case CRC32C -> new Crc32(new CRC32C());
      case CRC64NVME -> new Crc64();
      case SHA1 -> hash("SHA-1");
      case SHA256 -> hash("SHA-256");
    };
  }

  static MessageDigest hash(String name) {
    try {
      return MessageDigest.getInstance(name);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This JVM has no " + name, e);
    }
  }

  /** Lets a CRC stand where a hash does. Its value is big-endian. */
  private abstract static class Crc extends MessageDigest {
    Crc() {
      super("CRC");
    }

    @Override
    protected void engineUpdate(byte input) {
      engineUpdate(new byte[] {input}, 0, 1);
    }
  }

  private static final class Crc32 extends Crc {
    private final java.util.zip.Checksum crc;

    Crc32(java.util.zip.Checksum crc) {
      this.crc = crc;
    }

    @Override
    protected void engineUpdate(byte[] input, int offset, int length) {
      crc.update(input, offset, length);
    }

    @Override
    protected byte[] engineDigest() {
      return ByteBuffer.allocate(Integer.BYTES).putInt((int) crc.getValue()).array();
    }

    @Override
    protected void engineReset() {
      crc.reset();
    }
  }

  /**
   * The JDK lacks CRC-64/NVME. Sharing the filter's would make it public API, so {@code
   * ChecksumsTest} holds both to the same value.
   */
  private static final class Crc64 extends Crc {
    private static final long REFLECTED_POLYNOMIAL = 0x9A6C9329AC4BC9B5L;
    private static final long[] TABLE = LongStream.range(0, 256).map(Crc64::entry).toArray();

    private long crc = -1;

    @Override
    protected void engineUpdate(byte[] input, int offset, int length) {
      for (int i = offset; i < offset + length; i++) {
        crc = TABLE[((int) crc ^ input[i]) & 0xFF] ^ (crc >>> 8);
      }
    }

    @Override
    protected byte[] engineDigest() {
      return ByteBuffer.allocate(Long.BYTES).putLong(~crc).array();
    }

    @Override
    protected void engineReset() {
      crc = -1;
    }

    private static long entry(long value) {
      for (int bit = 0; bit < 8; bit++) {
        value = (value >>> 1) ^ ((value & 1) * REFLECTED_POLYNOMIAL);
      }
      return value;
    }
  }
}
