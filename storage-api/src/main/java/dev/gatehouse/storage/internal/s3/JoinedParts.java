package dev.gatehouse.storage.internal.s3;

import dev.gatehouse.storage.internal.digest.Checksum;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** The parts of an upload as one body. Only one is open at a time. */
final class JoinedParts extends InputStream {
  private static final long KEEP_ALIVE_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** A part that the client has listed. */
  record Part(ObjectPath path, String etag, long size, Optional<Checksum> checksum) {}

  /** Joining takes as long as copying, which can be longer than a client waits in silence. */
  static final class KeepAlive {
    private final HttpServletResponse waitingClient;
    private long last = System.nanoTime();

    KeepAlive(HttpServletResponse waitingClient) {
      this.waitingClient = waitingClient;
    }

    void sendIfDue() throws IOException {
      if (System.nanoTime() - last > KEEP_ALIVE_NANOS) {
        XmlReply.keepAlive(waitingClient);
        last = System.nanoTime();
      }
    }
  }

  private final ObjectStore store;
  private final Iterator<Part> remaining;
  private final KeepAlive keepAlive;
  private InputStream current = nullInputStream();

  JoinedParts(ObjectStore store, List<Part> parts, KeepAlive keepAlive) {
    this.store = store;
    this.remaining = parts.iterator();
    this.keepAlive = keepAlive;
  }

  static S3Refusal invalidPart() {
    return new S3Refusal(400, "InvalidPart", "A part was not uploaded, or has another ETag");
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    keepAlive.sendIfDue();
    int count = current.read(buffer, offset, length);
    while (count < 0 && remaining.hasNext()) {
      open(remaining.next());
      count = current.read(buffer, offset, length);
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    current.close();
  }

  private void open(Part part) throws IOException {
    current.close();
    Download download = store.get(part.path()).orElseThrow(JoinedParts::invalidPart);
    current = download.body();
    if (!download.info().etag().equals(part.etag())) {
      throw invalidPart();
    }
  }
}
