package dev.gatehouse.benchmarks;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.benchmarks.fixture.AccessKey;
import dev.gatehouse.benchmarks.fixture.BareRequest;
import dev.gatehouse.benchmarks.fixture.BareUpload;
import dev.gatehouse.benchmarks.fixture.Connection;
import dev.gatehouse.benchmarks.fixture.Population;
import dev.gatehouse.benchmarks.fixture.Site;
import dev.gatehouse.benchmarks.fixture.Size;
import dev.gatehouse.benchmarks.report.Row;
import dev.gatehouse.benchmarks.report.Sample;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** An upload in signed chunks, beside the hash that it cannot do without. */
final class Uploads {
  private static final int BUFFER = 64 * 1024;

  private Uploads() {}

  static List<Row> measure(Size size) throws IOException {
    ObjectStore store = Stores.open("memory:", Map.of());
    byte[] body = new byte[size.count(64 << 20)];
    ThreadLocalRandom.current().nextBytes(body);
    AccessKey.Chunked upload = newKey(store).putInChunks("/photos/film.mp4", body);
    byte[] head = upload.head().bytes();
    // From the heap, the JDK would copy all of it before each write.
    ByteBuffer wire =
        ByteBuffer.allocateDirect(head.length + upload.chunks().length)
            .put(head)
            .put(upload.chunks());
    Filter filter = new AuthFilter(Site.settings(store).build());
    try (store;
        Site ours = new Site(new Sink(false), filter);
        Site bare = new Site(new Sink(true))) {
      double megabytes = body.length / 1e6;
      Rounds rounds = new Rounds();
      Sample hash = rounds.add(() -> megabytes / secondsToHash(body));
      Sample filtered = rounds.add(() -> megabytes / secondsToFilter(filter, upload));
      Sample signed = rounds.add(() -> megabytes / secondsToSend(ours, wire));
      Sample hashedByServlet = rounds.add(() -> megabytes / secondsToSend(bare, wire));
      rounds.run(size.rounds(30), size.rounds(40));
      return List.of(
          new Row("Signed chunks through the filter", "MB/s", filtered)
              .beside("SHA-256 alone", hash)
              .atLeast(0.7),
          new Row("Signed chunks over HTTP", "MB/s", signed)
              .beside("SHA-256 alone", hash)
              .atLeast(0.7),
          new Row("The same bytes, hashed on bare Jetty", "MB/s", hashedByServlet)
              .beside("SHA-256 alone", hash));
    }
  }

  private static AccessKey newKey(ObjectStore store) {
    Population owner = new Population("owners", 1, true);
    owner.settle(store, 0);
    try (Site site = Site.gatehouse(store)) {
      return AccessKey.create(site.http(), owner, 0);
    }
  }

  /** In pieces, because the JVM compiles only a method that is called often. */
  private static double secondsToHash(byte[] body) {
    long start = System.nanoTime();
    MessageDigest sha256 = Secrets.digest("SHA-256");
    for (int at = 0; at < body.length; at += BUFFER) {
      sha256.update(body, at, Math.min(BUFFER, body.length - at));
    }
    sha256.digest();
    return (System.nanoTime() - start) / 1e9;
  }

  private static double secondsToFilter(Filter filter, AccessKey.Chunked upload)
      throws IOException {
    long start = System.nanoTime();
    try {
      filter.doFilter(
          new BareUpload(upload.head(), upload.chunks()),
          BareRequest.NO_RESPONSE,
          (request, response) -> drain(request, false));
    } catch (ServletException e) {
      throw new IOException(e);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static double secondsToSend(Site site, ByteBuffer wire) throws IOException {
    try (Connection connection = new Connection(site.port())) {
      long start = System.nanoTime();
      connection.exchange(wire.rewind());
      return (System.nanoTime() - start) / 1e9;
    }
  }

  /** Reads a body and drops it, and throws unless it had the announced length. */
  private static void drain(ServletRequest request, boolean hashing) throws IOException {
    MessageDigest sha256 = Secrets.digest("SHA-256");
    InputStream body = request.getInputStream();
    byte[] buffer = new byte[BUFFER];
    long length = 0;
    for (int count = body.read(buffer); count >= 0; count = body.read(buffer)) {
      length += count;
      if (hashing) {
        sha256.update(buffer, 0, count);
      }
    }
    if (length != request.getContentLengthLong()) {
      throw new IOException("The body ended after " + length + " bytes");
    }
  }

  private static final class Sink extends HttpServlet {
    private final boolean hashing;

    Sink(boolean hashing) {
      this.hashing = hashing;
    }

    @Override
    protected void doPut(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      drain(request, hashing);
    }
  }
}
