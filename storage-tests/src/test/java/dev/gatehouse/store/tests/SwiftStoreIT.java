package dev.gatehouse.store.tests;

import static dev.gatehouse.store.StoreException.Kind.FORBIDDEN;
import static dev.gatehouse.store.StoreException.Kind.REJECTED;
import static dev.gatehouse.store.StoreException.Kind.UNAVAILABLE;
import static dev.gatehouse.store.tests.StoreCalls.allPages;
import static dev.gatehouse.store.tests.StoreCalls.assertFails;
import static dev.gatehouse.store.tests.StoreCalls.bytes;
import static dev.gatehouse.store.tests.StoreCalls.md5;
import static dev.gatehouse.store.tests.StoreCalls.noise;
import static dev.gatehouse.store.tests.StoreCalls.open;
import static dev.gatehouse.store.tests.StoreCalls.read;
import static dev.gatehouse.store.tests.StoreCalls.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.internal.BlockInputStream;
import dev.gatehouse.testkit.SwiftCluster;
import dev.gatehouse.testkit.proxy.FaultProxy;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SwiftStoreIT extends FaultContract {
  private static final FaultProxy.Fault EXPIRE_TOKEN = FaultProxy.rewrite("AUTH_tk", "AUTH_tk0");
  private static final String LOGIN = "^GET /auth/";
  @AutoClose private static final SwiftCluster SWIFT = SwiftCluster.start();

  @Override
  String serverUrl() {
    return SWIFT.url();
  }

  @Override
  Map<String, String> newStore() {
    return StoreCalls.with(SWIFT.settings(), "reseller_prefix", "AUTH_");
  }

  @Test
  void aWrongPasswordIsReportedAtTheStart() {
    assertFails(FORBIDDEN, () -> open(settings, "swift_key", "mistyped"))
        .withMessageContaining("swift_key")
        .withMessageNotContaining("mistyped");
  }

  @Test
  void aUserWithoutRightsOnItsAccountIsReportedAtTheStart() {
    assertFails(FORBIDDEN, () -> open(SWIFT.settings("test:tester3", "testing3")));
  }

  @ParameterizedTest
  @ValueSource(ints = {201, 501})
  void aServerWithoutCreateIfAbsentIsReportedAtTheStart(int status) {
    proxy.inject("(?i)if-none-match", ALWAYS, FaultProxy.answer(status));

    assertFails(REJECTED, () -> open(settings)).withMessageContaining("create-if-absent");

    assertThat(proxy.requests("^DELETE \\S*probe-")).hasSize(1);
  }

  @Test
  void readOnlyCredentialsOpenTheStore() {
    proxy.inject("^PUT", ALWAYS, FaultProxy.answer(403));

    try (ObjectStore readOnly = open(settings)) {
      assertThat(readOnly.containerMetadata(box)).isPresent();
    }
  }

  @Test
  void aUrlThatIsNoLoginIsReportedAtTheStart() {
    assertFails(UNAVAILABLE, () -> open(settings, "store", "swift:" + SWIFT.url() + "/info"))
        .withMessageContaining("x-auth-token");
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 1_000_000})
  void anExpiredTokenIsRenewedWithoutLosingTheBody(int size) throws IOException {
    proxy.inject("^PUT" + THING, 1, EXPIRE_TOKEN);

    store.put(thing, bytes(noise(size)));

    assertThat(proxy.requests(LOGIN)).hasSize(1);
    assertThat(store.head(thing).orElseThrow().etag()).isEqualTo(md5(noise(size)));
  }

  @Test
  void aTokenThatNeverWorksEndsAfterOneLogin() {
    proxy.inject(THING, ALWAYS, EXPIRE_TOKEN);

    assertFails(FORBIDDEN, () -> store.get(thing));

    assertThat(proxy.requests(LOGIN)).hasSize(1);
  }

  @Test
  void aPageIsFilledUnderALowerListingLimit() throws IOException {
    for (String name : List.of("a", "b", "c", "d", "e")) {
      store.put(box.object(name), text(""));
    }
    proxy.inject("limit=([3-9]|[0-9]{2,})&", ALWAYS, FaultProxy.answer(412, "Maximum limit is 2"));

    assertThat(store.listObjects(box, Page.first(Page.MAX_LIMIT)))
        .extracting(ObjectInfo::name)
        .containsExactly("a", "b", "c", "d", "e");
    assertThat(store.listObjects(box, Page.first(3))).hasSize(3);
    assertThat(store.listContainers(box.account(), Page.first(9))).containsExactly(box.container());

    proxy.inject("limit=2&", ALWAYS, FaultProxy.answer(412, "Maximum limit is 2"));
    assertFails(REJECTED, () -> store.listObjects(box, Page.first(9)));
  }

  @Test
  void aLongListingThatEndsEarlyIsContinued() throws IOException {
    store.put(box.object("z"), text(""));
    String entries =
        IntStream.range(100, 200)
            .mapToObj("{\"name\": \"%d\", \"last_modified\": \"2020-01-01T00:00:00Z\"}"::formatted)
            .collect(joining(",", "[", "]"));
    proxy.inject("marker= ", 1, FaultProxy.answer(200, entries));

    assertThat(store.listObjects(box, Page.first(1000)))
        .extracting(ObjectInfo::name)
        .hasSize(101)
        .endsWith("199", "z");
  }

  @Test
  void anAccountThatTheRateLimiterBlocksIsNoOutage() {
    proxy.inject(THING, 1, FaultProxy.answer(497));

    assertFails(FORBIDDEN, () -> store.get(thing));
  }

  @Test
  void everyReadAsksForTheNewestReplica() {
    store.get(thing);
    store.head(thing);
    store.containerMetadata(box);
    store.listObjects(box, Page.first(1));

    assertThat(proxy.requests("")).hasSize(4).allMatch(head -> head.contains("X-Newest: true"));
  }

  @Test
  void theAuthAccountIsStoredAsSwauthStoresIt() throws IOException {
    ContainerPath account = new ContainerPath("AUTH_.auth", "acme");
    store.putContainer(account, Map.of("account-id", "AUTH_1"));
    store.create(account.object("ann"), text("{}"));

    assertThat(proxy.requests("^PUT /v1/AUTH_.auth/acme ").get(0))
        .containsIgnoringCase("X-Container-Meta-Account-Id: AUTH_1");
    assertThat(proxy.requests("^PUT /v1/AUTH_.auth/acme/ann ")).hasSize(1);
  }

  @Test
  void aPlainAccountHoldsTheAuthAccountAndReachesNoOther() throws IOException {
    ContainerPath users = new ContainerPath("AUTH_.auth", "users");
    try (ObjectStore plain = open(settings, "swift_user", "test:tester", "swift_key", "testing")) {
      assertThat(plain.putAccount("AUTH_.auth", Map.of("a", "1"))).isTrue();
      plain.putContainer(users, Map.of());
      plain.create(users.object("ann"), text("{}"));

      assertThat(read(store, new ContainerPath("AUTH_test", "users").object("ann")))
          .isEqualTo("{}");
      assertThat(allPages(Page.first(1), page -> plain.listContainers("AUTH_.auth", page)))
          .containsExactly("users");
      assertFails(
          FORBIDDEN, () -> plain.get(new ContainerPath("AUTH_test", "users").object("ann")));
      assertFails(FORBIDDEN, () -> plain.containerMetadata(box));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {".", "..", "a/../b", "../../AUTH_.auth/acme/ann", "a/."})
  void aNameThatAProxyMightResolveIsNotSent(String name) {
    assertFails(REJECTED, () -> store.put(box.object(name), text("body")));
    assertFails(REJECTED, () -> store.get(box.object(name)));

    assertThat(proxy.requests("")).isEmpty();
  }

  @Test
  void aRecentlyDeletedAccountIsAbsentAndCannotComeBackYet() {
    store.deleteContainer(box);
    store.deleteAccount(box.account());

    assertThat(store.listContainers(box.account(), Page.first(1))).isEmpty();
    assertFails(REJECTED, () -> store.putAccount(box.account(), Map.of()))
        .withMessageContaining("recently deleted");
    assertFails(REJECTED, () -> store.putContainer(box, Map.of()));
  }

  @Test
  void withoutAutocreateTheAccountIsMadeFirst() {
    ContainerPath first = new ContainerPath("AUTH_" + UUID.randomUUID(), "first");
    proxy.inject("^(PUT \\S*/first|HEAD)", 2, FaultProxy.answer(404));

    assertThat(store.putContainer(first, Map.of())).isTrue();

    assertThat(proxy.requests("^PUT /v1/" + first.account() + " ")).hasSize(1);
  }

  @Test
  void newContainersGetTheStoragePolicy() {
    ContainerPath fresh = new ContainerPath(box.account(), "fresh");
    try (ObjectStore unknown = open(settings, "default_storage_policy", "gold");
        ObjectStore known = open(settings, "default_storage_policy", "Policy-0")) {
      assertFails(REJECTED, () -> unknown.putContainer(fresh, Map.of()))
          .withMessageContaining("gold");
      assertThat(known.putContainer(fresh, Map.of())).isTrue();

      proxy.inject("^PUT", 1, FaultProxy.answer(409));
      assertThat(known.putContainer(box, Map.of("a", "1"))).isFalse();
      assertThat(known.containerMetadata(box)).contains(Map.of("a", "1"));
    }
  }

  @Test
  void aClaimLeftByAFailureExpires() throws IOException {
    proxy.inject("^DELETE \\S*claims", 1, FaultProxy.answer(403));
    store.create(thing, text("first"));
    store.delete(thing);

    try (ObjectStore other = open(settings, "node_timeout", "2")) {
      assertThat(other.create(thing, text("second"))).isPresent();
    }
  }

  @Test
  void theTimeLimitDoesNotCountTheWaitForTheCallersBody() throws IOException {
    InputStream lateEnd =
        new BlockInputStream() {
          @Override
          protected int readBlock(byte[] buffer, int offset, int length) {
            LockSupport.parkNanos(Duration.ofSeconds(4).toNanos());
            return -1;
          }
        };
    InputStream body = new SequenceInputStream(new Zeros(500_000), lateEnd);

    try (ObjectStore other = open(settings, "node_timeout", "3")) {
      assertThat(other.put(thing, new Upload(body, "a/b", Map.of())).size()).isEqualTo(500_000);
    }
  }

  @Test
  void anUploadThatSwiftRefusesMidwayIsRejected() {
    proxy.inject(
        "^PUT" + THING,
        1,
        exchange -> {
          exchange.toClient().write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(UTF_8));
          FaultProxy.answer(413).handle(exchange);
        });

    Upload endless = new Upload(new Zeros(Long.MAX_VALUE), "text/plain", Map.of());
    assertFails(REJECTED, () -> store.put(thing, endless));
  }

  @Test
  void swiftsOwnS3ApiIsRefusedForLackingCreateIfAbsent() {
    store.putContainer(new ContainerPath("AUTH_test2", "bucket"), Map.of());
    Map<String, String> s3 =
        Map.of(
            "store", "s3://bucket",
            "s3_endpoint", SWIFT.url(),
            "s3_region", "us-east-1",
            "s3_access_key_id", "test2:tester2",
            "s3_secret_access_key", "testing2");

    assertFails(REJECTED, () -> open(s3)).withMessageContaining("create-if-absent");
  }
}
