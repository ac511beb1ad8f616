package dev.gatehouse.store.tests;

import static dev.gatehouse.store.StoreException.Kind.FORBIDDEN;
import static dev.gatehouse.store.StoreException.Kind.REJECTED;
import static dev.gatehouse.store.StoreException.Kind.UNAVAILABLE;
import static dev.gatehouse.store.tests.FaultContract.ALWAYS;
import static dev.gatehouse.store.tests.StoreCalls.assertFails;
import static dev.gatehouse.store.tests.StoreCalls.open;
import static dev.gatehouse.store.tests.StoreCalls.race;
import static dev.gatehouse.store.tests.StoreCalls.text;
import static dev.gatehouse.testkit.proxy.FaultProxy.answer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.testkit.S3Proxy;
import dev.gatehouse.testkit.proxy.FaultProxy;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Start-up on servers that lack something, played by a proxy in front of a sound one. */
@Timeout(90)
class S3ProbeTest {
  private final ContainerPath box = new ContainerPath("AUTH_a", "box");
  @AutoClose private FaultProxy proxy;
  private Map<String, String> settings;

  @BeforeEach
  void startProxy() throws IOException {
    proxy = new FaultProxy(S3Proxy.shared().url());
    settings = StoreCalls.with(S3Proxy.shared().newStore(), "s3_endpoint", proxy.url());
  }

  @ParameterizedTest
  @CsvSource({
    "probe: duplicate, 200, ignores If-None-Match",
    "(?i)if-none-match:, 501, lacks a feature",
    "probe: stale, 200, ignores If-Match",
    "(?im)^if-match:, 501, lacks a feature",
    "(?im)^if-match:, 412, even for the right ETag",
    "probe: second, 200, gives the old object",
    "probe: copied, 501, CopyObject",
    "probe: copied, 412, CopyObject"
  })
  void aServerThatCannotWorkStopsStartUpAndIsLeftEmpty(String request, int status, String cause) {
    proxy.inject(request, ALWAYS, answer(status));

    assertFails(REJECTED, () -> open(settings)).withMessageContaining(cause);

    assertThat(keys()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"list-type, leaves out", "start-after, start-after"})
  void aListingThatLosesKeysStopsStartUp(String request, String cause) {
    proxy.inject(request, ALWAYS, answer(200, "<ListBucketResult></ListBucketResult>"));

    assertFails(REJECTED, () -> open(settings)).withMessageContaining(cause);
  }

  @Test
  void aDeletionThatDoesNotShowStopsStartUp() {
    proxy.inject("^DELETE", ALWAYS, answer(204));

    assertFails(REJECTED, () -> open(settings)).withMessageContaining("just deleted");
  }

  @Test
  void aStoreInUseIsProbedToo() {
    open(settings).close();
    proxy.inject("probe: duplicate", ALWAYS, answer(200));

    assertFails(REJECTED, () -> open(settings)).withMessageContaining("create-if-absent");
  }

  @ParameterizedTest
  @CsvSource({"false, if-match: \"", "true, if-match: \\w"})
  void anEtagKeepsItsQuotesUnlessTheServerRefusesThem(boolean refusesQuotes, String sent) {
    proxy.inject("(?i)if-match: \"", refusesQuotes ? ALWAYS : 0, answer(412));
    try (ObjectStore store = open(settings)) {
      store.putContainer(box, Map.of("a", "1"));
      store.putContainer(box, Map.of("b", "2"));

      assertThat(store.containerMetadata(box)).contains(Map.of("a", "1", "b", "2"));
      assertThat(proxy.requests("(?is)^PUT \\S*_box.*" + sent)).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({"probe: first", "probe: second", "^PUT \\S*format"})
  void aLostAnswerIsNotHeldAgainstTheServer(String request) {
    proxy.inject(request, 1, FaultProxy.LOSE_ANSWER);

    open(settings).close();

    assertThat(keys()).containsExactly("gatehouse/format");
  }

  @Test
  void readOnlyCredentialsOpenOnlyAStoreThatExists() {
    proxy.inject("^PUT", 1, answer(403));
    assertFails(FORBIDDEN, () -> open(settings));
    try (ObjectStore store = open(settings)) {
      store.putContainer(box, Map.of());
    }

    proxy.inject("^(PUT|DELETE)", ALWAYS, answer(403));
    try (ObjectStore store = open(settings)) {
      assertThat(store.containerMetadata(box)).isPresent();
    }
  }

  @Test
  void aMissingKmsPermissionIsNamed() {
    String error = "<Error><Code>AccessDenied</Code><Message>No kms:Decrypt</Message></Error>";
    proxy.inject("^PUT", ALWAYS, answer(403, error));

    assertFails(FORBIDDEN, () -> open(settings)).withMessageContaining("kms:GenerateDataKey");
  }

  /** This one waits for real, since it is the pauses that are tested. */
  @Test
  void nodesStartTogetherAtOneWriteASecondToAKey() throws Exception {
    Map<String, Long> lastWrites = new HashMap<>();
    proxy.inject(
        "^(PUT|DELETE)",
        ALWAYS,
        exchange ->
            (admit(lastWrites, exchange.target()) ? FaultProxy.PASS : answer(429))
                .handle(exchange));

    race(
        3,
        node -> {
          try (ObjectStore store = open(settings)) {
            return store.putAccount("AUTH_a", Map.of("node" + node, "up"));
          }
        });

    proxy.reset();
    assertThat(keys()).containsExactly("gatehouse/accounts/_AUTH_a!", "gatehouse/format");
    try (ObjectStore store = open(settings)) {
      assertThat(store.accountMetadata("AUTH_a").orElseThrow()).hasSize(3);
    }
  }

  @Test
  void aCreateKnowsThatItWonAfterALostAnswerAndARateLimit() throws IOException {
    try (ObjectStore store = open(settings)) {
      store.putContainer(box, Map.of());
      proxy.inject("^PUT", 1, FaultProxy.LOSE_ANSWER);
      proxy.inject("^PUT", 2, answer(429));

      assertThat(store.create(box.object("thing"), text("mine"))).isPresent();
    }
  }

  @Test
  void aRateLimitThatLastsIsAnOutage() {
    proxy.inject("", ALWAYS, answer(429));

    assertFails(UNAVAILABLE, () -> open(settings, "node_timeout", "1"));
  }

  private static synchronized boolean admit(Map<String, Long> lastWrites, String key) {
    long now = System.nanoTime();
    Long last = lastWrites.get(key);
    if (last != null && now - last < TimeUnit.SECONDS.toNanos(1)) {
      return false;
    }
    lastWrites.put(key, now);
    return true;
  }

  private List<String> keys() {
    String bucket = URI.create(settings.get("store")).getHost();
    return S3Proxy.shared().client().listObjectsV2(it -> it.bucket(bucket)).contents().stream()
        .map(S3Object::key)
        .toList();
  }
}
