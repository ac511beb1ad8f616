package dev.gatehouse.server.gateway;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.testkit.Eventually;
import dev.gatehouse.testkit.HeldRequest;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.S3Proxy;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.TestClock;
import dev.gatehouse.testkit.proxy.FaultProxy;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What a transfer costs on an S3 store, and that the saving opens nothing, on two nodes. */
@TestInstance(PER_CLASS)
class GatewayOnS3IT {
  private static final String PAGE = "https://app.example";
  private static final Duration REVOCATION = Duration.ofSeconds(2);

  private final TestClock clock = new TestClock();
  private NodeOnS3 here;
  private NodeOnS3 there;
  private ObjectStore behind;
  private Session owner;
  private Session ownerThere;
  private Session guest;
  private S3Key ownerKey;
  private S3Key guestKey;
  private ContainerPath container;
  private String bucket;
  private String object;

  @BeforeAll
  void start() throws IOException {
    Map<String, String> store = S3Proxy.shared().newStore();
    here = new NodeOnS3(store, clock);
    there = new NodeOnS3(store, clock);
    behind = NodeOnS3.open(store);
    owner = here.addUser("acme", "owner", "Admin");
    ownerThere = there.serving(owner);
    guest = here.addUser("other", "guest", "Admin").visiting(owner);
    ownerKey = S3Key.create(here.admin("POST", "acme/owner/.keys"), here.http(), clock);
    guestKey = S3Key.create(here.admin("POST", "other/guest/.keys"), here.http(), clock);
  }

  @AfterAll
  void stop() {
    here.close();
    there.close();
    behind.close();
  }

  @BeforeEach
  void makeContainer() {
    here.proxy.reset();
    there.proxy.reset();
    container = new ContainerPath(owner.accountId(), "c" + UUID.randomUUID());
    bucket = "/" + container.container();
    object = bucket + "/k";
    owner.put(bucket).send().expect(201);
  }

  @Test
  void anOwnersGetCostsOneRequestAndItsPutTwo() {
    assertCosts(method -> swift(owner, method).send());
    assertCosts(method -> s3(ownerKey, method).send());
    assertCost(1, () -> s3(ownerKey, "GET").presigned(60).send());
  }

  @Test
  void anAclCostsNothingMore() {
    share("other:guest");
    assertCosts(method -> swift(guest, method).send());
    assertCosts(method -> s3(guestKey, method).send());
  }

  @Test
  void aBucketPolicyCostsNothingMoreAndEndsOnBothNodes() {
    String policy =
        """
        {"Statement": {"Effect": "Allow", "Principal": "*",
         "Action": ["s3:GetObject", "s3:PutObject"], "Resource": "arn:aws:s3:::%s/*"}}""";
    ownerKey
        .request("PUT", bucket + "?policy")
        .body(policy.formatted(container.container()))
        .send()
        .expect(204);
    assertCosts(method -> swift(guest, method).send());
    assertCosts(method -> s3(guestKey, method).send());

    Eventually.soon(() -> there.serving(guest).get(object).send().expect(200));
    ownerKey.send("DELETE", bucket + "?policy").expect(204);
    guest.get(object).send().expect(403);
    Eventually.soon(() -> there.serving(guest).get(object).send().expect(403));
  }

  @Test
  void corsCostsNothingMore() {
    String rules =
        "<CORSConfiguration><CORSRule><AllowedOrigin>"
            + PAGE
            + "</AllowedOrigin>"
            + "<AllowedMethod>GET</AllowedMethod><AllowedMethod>PUT</AllowedMethod>"
            + "</CORSRule></CORSConfiguration>";
    ownerKey.request("PUT", bucket + "?cors").body(rules).send().expect(200);
    owner
        .post(bucket)
        .header("X-Container-Meta-Access-Control-Allow-Origin", PAGE)
        .send()
        .expect(204);
    assertCosts(method -> fromPage(swift(owner, method)));
    assertCosts(method -> fromPage(s3(ownerKey, method).signed()));
  }

  @Test
  void anAclEndsAtOnceOnItsNodeAndInTimeOnAnother() {
    owner.upload(object, "private");
    share("other:guest");
    assertRevokes(owner.post(bucket).header("X-Remove-Container-Read", "x"));

    String grant = "{\"read-only\": [\"other:guest\"]}";
    owner.post("").header("X-Account-Access-Control", grant).send().expect(204);
    clock.advance(REVOCATION);
    assertRevokes(owner.post("").header("X-Account-Access-Control", "{}"));
  }

  @Test
  void anAclEndsInTimeWhenItsWriterTellsNobodyAsTheFirstReleaseDoes() {
    share("other:guest");
    guest.upload(object, "first");
    guest.get(object).send().expect(200);
    behind.putContainer(
        container,
        Map.of("gatehouse-sys-x-container-read", "", "gatehouse-sys-x-container-write", ""));
    clock.advance(REVOCATION);
    guest.get(object).send().expect(403);
    guest.put(object).body("second").send().expect(403);
    assertThat(owner.read(object)).isEqualTo("first");
  }

  @Test
  void aNewContainerWorksAtOnceOnAnotherNode() {
    ownerThere.put(bucket + "2/k").body("x").send().expect(404);
    owner.put(bucket + "2").send().expect(201);
    ownerThere.upload(bucket + "2/k", "x");
  }

  @Test
  void aCachedContainerTakesNoWriteOnceAnotherNodeHasDeletedIt() {
    for (Supplier<Http.Response> write : writes(owner, ownerKey)) {
      owner.get(object).send().expect(404);
      ownerThere.delete(bucket).expect(204);
      write.get().expect(404);
      assertNothingStored();
      owner.put(bucket).send().expect(201);
    }
  }

  @Test
  void aCachedGrantWritesNothingIntoANamesake() {
    for (Supplier<Http.Response> write : writes(guest, guestKey)) {
      share("other:guest");
      guest.get(object).send().expect(404);
      replaceContainerThere();
      // The look-up of a bucket's name may have read the container again by now.
      assertThat(write.get().status()).isIn(503, 403);
      write.get().expect(403);
      assertNothingStored();
    }
  }

  @Test
  void aBodyThatEndsAfterItsContainerReplacesNothing() throws IOException {
    try (HeldRequest held =
        HeldRequest.admitted(here.http(), "PUT", owner.put(object), "Content-Length: 1")) {
      replaceContainerThere();
      ownerThere.upload(object, "the namesake's");
      assertThat(held.send("x").status()).isEqualTo(503);
    }
    assertThat(owner.read(object)).isEqualTo("the namesake's");
  }

  @Test
  void aSlowWriteThatLandsAfterTheDeletionIsUndone() {
    delayNextWrite(this::replaceContainerThere);
    swift(owner, "PUT").send().expect(503);
    assertNothingStored();

    delayNextWrite(() -> ownerThere.delete(bucket).expect(204));
    s3(ownerKey, "PUT").send().expect(404);
    assertNothingStored();
  }

  @Test
  void aPromptWriteThatLandsDuringTheDeletionKeepsItsContainer() throws Exception {
    CompletableFuture<Boolean> checked = new CompletableFuture<>();
    CompletableFuture<Boolean> removed = new CompletableFuture<>();
    beforeNextWrite(
        () -> {
          checked.complete(true);
          removed.completeOnTimeout(false, 20, SECONDS).join();
        });
    CompletableFuture<Http.Response> write =
        CompletableFuture.supplyAsync(
            () -> owner.put(object).body("kept").send(), job -> new Thread(job).start());
    checked.get(20, SECONDS);

    String listing = "^GET .*prefix=.*objects.*" + container.container();
    there.proxy.inject(listing, 2, FaultProxy.PASS);
    there.proxy.inject(
        listing,
        1,
        exchange -> {
          removed.complete(true);
          write.join();
          FaultProxy.PASS.handle(exchange);
        });
    ownerThere.delete(bucket).expect(409);
    write.join().expect(201);
    assertThat(ownerThere.read(object)).isEqualTo("kept");
  }

  private void assertRevokes(Http.Request revocation) {
    guest.get(object).send().expect(200);
    there.serving(guest).get(object).send().expect(200);
    revocation.send().expect(204);
    guest.get(object).send().expect(403);
    guestKey.send("GET", object).expect(403);
    clock.advance(REVOCATION);
    there.serving(guest).get(object).send().expect(403);
    guestKey.at(there.http()).send("GET", object).expect(403);
  }

  private void assertCosts(Function<String, Http.Response> transfer) {
    assertCost(2, () -> transfer.apply("PUT"));
    assertCost(1, () -> transfer.apply("GET"));
  }

  /** Waits out the job that records a credential's first use. */
  private void assertCost(int requests, Supplier<Http.Response> transfer) {
    Eventually.soon(() -> assertThat(requestsOf(transfer)).hasSize(requests));
  }

  /** Takes the median, since the first transfer is cold and a background job may fall into one. */
  private List<String> requestsOf(Supplier<Http.Response> transfer) {
    return Stream.generate(
            () -> {
              here.proxy.reset();
              assertThat(transfer.get().status()).isIn(200, 201);
              return here.proxy.requests("^(?!.*\\.journal)");
            })
        .limit(5)
        .sorted((one, other) -> one.size() - other.size())
        .toList()
        .get(2);
  }

  private Http.Request swift(Session session, String method) {
    Http.Request request = session.request(method, object);
    return method.equals("PUT") ? request.body("x".repeat(1024)) : request;
  }

  private S3Key.Draft s3(S3Key key, String method) {
    return key.request(method, object).body(method.equals("PUT") ? "x".repeat(1024) : "");
  }

  private List<Supplier<Http.Response>> writes(Session session, S3Key key) {
    return List.of(() -> swift(session, "PUT").send(), () -> s3(key, "PUT").send());
  }

  private static Http.Response fromPage(Http.Request request) {
    Http.Response reply = request.header("Origin", PAGE).send();
    assertThat(reply.header("Access-Control-Allow-Origin")).isEqualTo(PAGE);
    return reply;
  }

  private void share(String with) {
    owner
        .post(bucket)
        .header("X-Container-Read", with)
        .header("X-Container-Write", with)
        .send()
        .expect(204);
  }

  private void replaceContainerThere() {
    ownerThere.delete(bucket).expect(204);
    ownerThere.put(bucket).send().expect(201);
  }

  private void delayNextWrite(Runnable rival) {
    beforeNextWrite(
        () -> {
          rival.run();
          clock.advance(Duration.ofMillis(250));
        });
  }

  private void beforeNextWrite(Runnable rival) {
    here.proxy.inject(
        "^PUT \\S*/objects/_AUTH_acme/_" + container.container(),
        1,
        exchange -> {
          rival.run();
          FaultProxy.PASS.handle(exchange);
        });
  }

  private void assertNothingStored() {
    assertThat(behind.listObjects(container, Page.first(1))).isEmpty();
  }
}
