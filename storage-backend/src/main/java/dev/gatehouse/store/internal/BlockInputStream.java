package dev.gatehouse.store.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** A stream whose every read goes through one method. */
public abstract class BlockInputStream extends InputStream {
  /** Like {@link #read(byte[], int, int)}, with valid bounds and room for at least one byte. */
  protected abstract int readBlock(byte[] buffer, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public final int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    return length == 0 ? 0 : readBlock(buffer, offset, length);
  }
}
