package dev.gatehouse.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.benchmarks.fixture.AccessKey;
import dev.gatehouse.benchmarks.fixture.Population;
import dev.gatehouse.benchmarks.process.ShippedServer;
import dev.gatehouse.benchmarks.report.Row;
import dev.gatehouse.benchmarks.report.Sample;
import dev.gatehouse.testkit.S3Server;
import dev.gatehouse.testkit.proxy.FaultProxy;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Counts what a node of its own asks of S3, at a proxy between the two. */
final class StoreRequests implements AutoCloseable {
  private static final int REQUESTS = 21;
  private static final double DOLLARS_PER_READ = 0.0004 / 1000;
  private static final double DOLLARS_PER_WRITE_OR_LISTING = 0.005 / 1000;

  /** A listing has a query, and a read has none. */
  private static final Pattern READ = Pattern.compile("(GET|HEAD) [^? ]* ");

  private final FaultProxy proxy;
  private final Bucket bucket;
  private long idleSince;

  StoreRequests(Path home) throws IOException {
    Map<String, String> settings = new HashMap<>(S3Server.shared().newStore());
    proxy = new FaultProxy(requireNonNull(settings.get("s3_endpoint")));
    Population owner = new Population("counted", 1, true);
    owner.settle(settings, 0);
    settings.put("s3_endpoint", proxy.url());
    ShippedServer server = ShippedServer.start(home, settings);
    bucket = new Bucket(server.port(), AccessKey.create(server.http(), owner, 0)).create();
  }

  List<Row> ofWarmRequests() {
    return List.of(
        new Row("Warm GET on S3", "store calls", calls(() -> bucket.read(Bucket.SMALL))).atMost(1),
        new Row("Warm PUT on S3", "store calls", calls(bucket::write)).atMost(2));
  }

  /** The median leaves out the polls that happen to fall within a request. */
  private Sample calls(Runnable request) {
    List<Double> counts = new ArrayList<>();
    for (int i = 0; i < REQUESTS; i++) {
      proxy.reset();
      request.run();
      counts.add((double) proxy.requests(".*").size());
    }
    return new Sample(counts);
  }

  void beginIdling() {
    proxy.reset();
    idleSince = System.nanoTime();
  }

  /** Prices the requests since {@link #beginIdling} as S3 Standard does, for 30 days. */
  Row idleBill() {
    double share = (double) (System.nanoTime() - idleSince) / Duration.ofDays(30).toNanos();
    List<String> requests = proxy.requests(".*");
    if (requests.isEmpty()) {
      throw new IllegalStateException("The idle node has not polled its store");
    }
    double dollars = requests.stream().mapToDouble(StoreRequests::price).sum();
    return new Row("An idle node on S3", "$ a month", new Sample(List.of(dollars / share)))
        .atMost(2);
  }

  private static double price(String request) {
    if (request.startsWith("DELETE ")) {
      return 0;
    }
    return READ.matcher(request).lookingAt() ? DOLLARS_PER_READ : DOLLARS_PER_WRITE_OR_LISTING;
  }

  @Override
  public void close() throws IOException {
    proxy.close();
  }
}
