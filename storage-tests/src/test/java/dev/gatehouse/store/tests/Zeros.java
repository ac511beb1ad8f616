package dev.gatehouse.store.tests;

import dev.gatehouse.store.internal.BlockInputStream;
import java.util.Arrays;

/** A body of any size that takes no memory. */
final class Zeros extends BlockInputStream {
  private long remaining;

  Zeros(long size) {
    remaining = size;
  }

  @Override
  protected int readBlock(byte[] buffer, int offset, int length) {
    if (remaining == 0) {
      return -1;
    }
    int count = (int) Math.min(length, remaining);
    Arrays.fill(buffer, offset, offset + count, (byte) 0);
    remaining -= count;
    return count;
  }
}
