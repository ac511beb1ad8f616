package dev.gatehouse.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.benchmarks.fixture.AccessKey;
import dev.gatehouse.benchmarks.fixture.Population;
import dev.gatehouse.benchmarks.fixture.Request;
import dev.gatehouse.benchmarks.fixture.Rotation;
import dev.gatehouse.benchmarks.fixture.Size;
import dev.gatehouse.benchmarks.process.Nginx;
import dev.gatehouse.benchmarks.process.ShippedServer;
import dev.gatehouse.benchmarks.report.Row;
import dev.gatehouse.benchmarks.report.Sample;
import dev.gatehouse.testkit.S3Server;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** The jar as it ships, on MinIO and on files, beside MinIO itself and nginx before it. */
final class ServerSpeed {
  private static final String REQUESTS = "requests/s";

  private interface Rate {
    double of(Wrk load, Duration time) throws IOException;
  }

  private interface Workload {
    Wrk at(Bucket bucket) throws IOException;
  }

  private record Comparison(Row onMinio, Row onFiles, Row nginx) {}

  private final Rounds rounds = new Rounds();
  private final Size size;
  private final Population users;
  private final byte[] large;
  private final ShippedServer fileServer;
  private final Bucket minio;
  private final Bucket nginx;
  private final Bucket onMinio;
  private final Bucket onFiles;

  private ServerSpeed(Path home, Size size) throws IOException {
    this.size = size;
    users = new Population("owners", size.count(100), true);
    large = new byte[size.count(64 << 20)];
    ThreadLocalRandom.current().nextBytes(large);

    Map<String, String> s3 = S3Server.shared().newStore();
    AccessKey root =
        new AccessKey(
            requireNonNull(s3.get("s3_access_key_id")),
            requireNonNull(s3.get("s3_secret_access_key")));
    minio = filled(URI.create(requireNonNull(s3.get("s3_endpoint"))).getPort(), root);
    nginx = new Bucket(Nginx.before(minio.port(), home.resolve("nginx")), root);
    onMinio = bucketAt(serve(home.resolve("on-minio"), s3));
    fileServer =
        serve(
            home.resolve("on-files"),
            Map.of("store", "file:" + home.resolve("store"), "trusted_proxies", "127.0.0.1"));
    onFiles = bucketAt(fileServer);
  }

  static List<Row> measure(Size size) throws IOException {
    Path home = Files.createTempDirectory("servers");
    try (StoreRequests counted = new StoreRequests(home.resolve("counted"))) {
      List<Row> rows = new ArrayList<>(counted.ofWarmRequests());
      ServerSpeed race = new ServerSpeed(home, size);
      rows.addAll(race.storage());
      rows.add(race.forwardAuth());
      // By now the counted node has long stopped listing the journal for its own changes.
      counted.beginIdling();
      race.rounds.run(0, size.rounds(5));
      rows.add(race.addUser());
      rows.add(counted.idleBill());
      return rows;
    }
  }

  /** Returns a server that has every token in its cache. */
  private ShippedServer serve(Path home, Map<String, String> settings) throws IOException {
    users.settle(settings, size.credentials());
    ShippedServer server = ShippedServer.start(home, settings);
    List<Request> reads = IntStream.range(0, size.credentials()).mapToObj(users::read).toList();
    // There is no such object, which only a valid token is told.
    new Load(server.port(), new Rotation(reads), status -> status == 404).send(reads.size());
    return server;
  }

  private Bucket bucketAt(ShippedServer server) {
    return filled(server.port(), AccessKey.create(server.http(), users, 0));
  }

  private Bucket filled(int port, AccessKey key) {
    return new Bucket(port, key).create().with(Bucket.LARGE, large);
  }

  private List<Row> storage() throws IOException {
    Comparison get =
        compare("1 KB GET", REQUESTS, 40, at -> at.reads(Bucket.SMALL), Wrk::repliesPerSecond);
    Comparison put = compare("1 KB PUT", REQUESTS, 30, Bucket::writes, Wrk::repliesPerSecond);
    Comparison download =
        compare(
            "64 MB GET",
            "MB/s",
            6,
            at -> at.reads(Bucket.LARGE),
            (wrk, time) -> wrk.megabytesPerSecond(time, large.length));
    return List.of(
        get.onMinio().atLeast(0.45),
        get.nginx(),
        get.onFiles(),
        put.onMinio().atLeast(0.6),
        put.nginx(),
        put.onFiles(),
        download.onMinio().atLeast(0.7),
        download.nginx(),
        download.onFiles().atLeast(1.2));
  }

  /** Only the JVMs need a long warm-up, and the one with the S3 client has most to compile. */
  private Comparison compare(
      String what, String unit, int warmUpSeconds, Workload workload, Rate rate)
      throws IOException {
    Sample gateway = turnsOf(workload.at(onMinio), rate, warmUpSeconds);
    Sample direct = turnsOf(workload.at(minio), rate, 1);
    Sample files = turnsOf(workload.at(onFiles), rate, warmUpSeconds / 2);
    Sample proxied = turnsOf(workload.at(nginx), rate, 1);
    return new Comparison(
        new Row(what + ": Gatehouse on MinIO", unit, gateway).beside("MinIO", direct),
        new Row(what + ": Gatehouse on files", unit, files).beside("MinIO", direct),
        new Row(what + ": nginx before MinIO", unit, proxied).beside("MinIO", direct));
  }

  private Row forwardAuth() throws IOException {
    List<Request> checks = IntStream.range(0, size.credentials()).mapToObj(users::check).toList();
    Wrk check = new Wrk(fileServer.port(), checks);
    Wrk health = new Wrk(fileServer.port(), List.of(Request.get("/healthcheck")));
    return new Row("/auth/check with a token", REQUESTS, turnsOf(check, Wrk::repliesPerSecond, 10))
        .beside("/healthcheck", turnsOf(health, Wrk::repliesPerSecond, 3))
        .atLeast(0.9);
  }

  private Sample turnsOf(Wrk load, Rate rate, int warmUpSeconds) throws IOException {
    load.warmUp(size.millis(1000 * warmUpSeconds));
    return rounds.add(() -> rate.of(load, size.round()));
  }

  /** The warm-up lets the launcher archive its classes, as it does at a user's first command. */
  private Row addUser() throws IOException {
    AtomicInteger added = new AtomicInteger();
    Rounds commands = new Rounds();
    Sample seconds =
        commands.add(
            () -> fileServer.cpuSecondsToAddUser(users.account(), "new" + added.incrementAndGet()));
    commands.run(1, size.rounds(5));
    return new Row("gatehouse add-user", "s of CPU time", seconds).atMost(0.5);
  }
}
