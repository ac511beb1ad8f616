package dev.gatehouse.jetty;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.Blocker;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/** The body of a core request. A read blocks, unless {@link #isReady} has just said otherwise. */
final class CoreInputStream extends ServletInputStream {
  private final Request request;
  private ByteBuffer unread = BufferUtil.EMPTY_BUFFER;
  private boolean last;
  private @Nullable Throwable failure;

  CoreInputStream(Request request) {
    this.request = request;
  }

  @Override
  public boolean isReady() {
    while (!unread.hasRemaining() && !last && failure == null) {
      Content.Chunk chunk = request.read();
      if (chunk == null) {
        return false;
      }
      // A copy, since nothing tells this stream when to release a chunk that is read in part.
      unread = BufferUtil.copy(chunk.getByteBuffer());
      last = chunk.isLast();
      failure = chunk.getFailure();
      chunk.release();
    }
    return true;
  }

  @Override
  public boolean isFinished() {
    return last && failure == null && !unread.hasRemaining();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    while (!isReady()) {
      try (Blocker.Runnable arrival = Blocker.runnable()) {
        request.demand(arrival);
        arrival.block();
      }
    }
    if (failure != null) {
      throw failure instanceof IOException e ? e : new IOException(failure);
    }
    if (isFinished()) {
      return -1;
    }
    int count = Math.min(length, unread.remaining());
    unread.get(into, offset, count);
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  /** The listener is never called: a core handler asks with {@link Request#demand}. */
  @Override
  public void setReadListener(ReadListener listener) {}
}
