package dev.gatehouse.store.internal.remote;

import static dev.gatehouse.store.StoreException.Kind.UNAVAILABLE;

import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.internal.BlockInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/** A body that arrives over HTTP. One that stalls or ends early is {@code UNAVAILABLE}. */
public final class RemoteBody extends BlockInputStream {
  /** A body up to this size is held in memory, so that its call can be repeated. */
  public static final int SMALL_BYTES = 128 * 1024;

  private final InputStream source;
  private final Runnable hangUp;
  private long remaining;

  private RemoteBody(InputStream source, long length, Runnable hangUp) {
    this.source = source;
    this.remaining = length;
    this.hangUp = hangUp;
  }

  /** Reads a small body at once, within its call's time limit, and streams a large one. */
  public static InputStream of(InputStream source, long length, Runnable hangUp)
      throws IOException {
    RemoteBody body = new RemoteBody(source, length, hangUp);
    if (length > SMALL_BYTES) {
      return body;
    }
    try (body) {
      byte[] bytes = source.readNBytes((int) length);
      body.remaining -= bytes.length;
      if (body.remaining > 0) {
        throw body.endedEarly();
      }
      return new ByteArrayInputStream(bytes);
    }
  }

  @Override
  protected int readBlock(byte[] buffer, int offset, int length) {
    if (remaining == 0) {
      return -1;
    }
    try {
      int count = source.read(buffer, offset, length);
      if (count < 0) {
        throw endedEarly();
      }
      remaining -= count;
      return count;
    } catch (IOException e) {
      hangUp.run();
      throw new StoreException(UNAVAILABLE, "A download from the store broke off: " + e, e);
    }
  }

  /** Hangs up on an unfinished body, which the HTTP client would otherwise read to its end. */
  @Override
  public void close() throws IOException {
    if (remaining > 0) {
      hangUp.run();
    } else {
      source.close();
    }
  }

  private EOFException endedEarly() {
    return new EOFException(remaining + " bytes are missing");
  }
}
