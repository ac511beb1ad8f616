package dev.gatehouse.storage.internal.core;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A body that runs a check when it ends. If the check throws, the store keeps nothing. */
public final class EndCheckedBody extends FilterInputStream {
  private final Runnable check;
  private boolean checked;

  public EndCheckedBody(InputStream body, Runnable check) {
    super(body);
    this.check = check;
  }

  @Override
  public int read() throws IOException {
    return checkAtEnd(in.read());
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    return checkAtEnd(in.read(buffer, offset, length));
  }

  private int checkAtEnd(int result) {
    if (result < 0 && !checked) {
      check.run();
      checked = true;
    }
    return result;
  }
}
