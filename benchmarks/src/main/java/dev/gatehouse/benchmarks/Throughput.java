package dev.gatehouse.benchmarks;

import dev.gatehouse.benchmarks.fixture.Credential;
import dev.gatehouse.benchmarks.fixture.Crowd;
import dev.gatehouse.benchmarks.fixture.Request;
import dev.gatehouse.benchmarks.fixture.Rotation;
import dev.gatehouse.benchmarks.fixture.Site;
import dev.gatehouse.benchmarks.fixture.Size;
import dev.gatehouse.benchmarks.fixture.SpringSecurity;
import dev.gatehouse.benchmarks.report.Row;
import dev.gatehouse.benchmarks.report.Sample;
import dev.gatehouse.store.ObjectStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Requests a second over HTTP, each contender next to bare Jetty on the same requests. */
final class Throughput {
  private static final String UNIT = "requests/s";

  private final Rounds rounds = new Rounds();
  private final List<Row> rows = new ArrayList<>();
  private final Crowd crowd;
  private final Size size;
  private final Site bare;

  private Throughput(Crowd crowd, Size size, Site bare) {
    this.crowd = crowd;
    this.size = size;
    this.bare = bare;
  }

  static List<Row> ofTokens(Size size) throws IOException {
    Crowd crowd = Crowd.open(size);
    try (ObjectStore store = crowd.kept().open();
        Site bare = new Site();
        Site passing = new Site((request, response, chain) -> chain.doFilter(request, response));
        Site ours = Site.gatehouse(store);
        Site springTokens = new Site(SpringSecurity.withOpaqueTokens(crowd.owners()));
        Site springJwts = new Site(SpringSecurity.withJwts())) {
      Throughput race = new Throughput(crowd, size, bare);
      race.enter(ours, Credential.TOKEN, 0.97, Map.of("a filter that does nothing", passing));
      race.enter(
          ours, Credential.BEARER_TOKEN, 0.97, Map.of("Spring Security, token", springTokens));
      race.enter(ours, Credential.JWT, 0.97, Map.of("Spring Security, JWT", springJwts));
      race.enter(ours, Credential.MACAROON, 0.97, Map.of());
      race.enter(ours, Credential.TOKEN_WITH_RULES, 0.95, Map.of());
      return race.run();
    }
  }

  static List<Row> ofOtherCredentials(Size size) throws IOException {
    Crowd crowd = Crowd.open(size);
    try (ObjectStore store = crowd.kept().open();
        Site bare = new Site();
        Site ours = Site.gatehouse(store)) {
      Throughput race = new Throughput(crowd, size, bare);
      race.enter(ours, Credential.SIGNATURE_V4, 0.92, Map.of());
      race.enter(ours, Credential.PRESIGNED, 0.88, Map.of());
      race.enter(ours, Credential.SESSION_COOKIE, 0.97, Map.of());
      race.enter(ours, Credential.APP_PASSWORD, 0.95, Map.of());
      race.enter(ours, Credential.TOKEN_WITH_POLICY, 0.95, Map.of());
      return race.run();
    }
  }

  private List<Row> run() throws IOException {
    rounds.run(size == Size.FULL ? 2 : 0, size.rounds(5));
    return rows;
  }

  /** Bare Jetty's turn lies between ours and the peer's. */
  private void enter(Site ours, Credential kind, double goal, Map<String, Site> peers)
      throws IOException {
    List<Request> requests = crowd.requests(kind);
    Sample sample = turnsOf(ours, requests);
    Sample baseline = turnsOf(bare, requests);
    rows.add(row(kind.label, sample, baseline).atLeast(goal));
    for (Map.Entry<String, Site> peer : peers.entrySet()) {
      rows.add(row(peer.getKey(), turnsOf(peer.getValue(), requests), baseline));
    }
  }

  private Sample turnsOf(Site site, List<Request> requests) throws IOException {
    new Load(site.port(), new Rotation(requests)).send(requests.size());
    Wrk wrk = new Wrk(site.port(), requests);
    return rounds.add(() -> wrk.repliesPerSecond(size.round()));
  }

  private static Row row(String contender, Sample sample, Sample baseline) {
    return new Row("Embedded: " + contender, UNIT, sample).beside("bare Jetty", baseline);
  }
}
