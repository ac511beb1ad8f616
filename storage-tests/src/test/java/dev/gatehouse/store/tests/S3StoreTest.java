package dev.gatehouse.store.tests;

import static dev.gatehouse.store.StoreException.Kind.DAMAGED;
import static dev.gatehouse.store.StoreException.Kind.FORBIDDEN;
import static dev.gatehouse.store.StoreException.Kind.UNAVAILABLE;
import static dev.gatehouse.store.tests.StoreCalls.assertFails;
import static dev.gatehouse.store.tests.StoreCalls.bytes;
import static dev.gatehouse.store.tests.StoreCalls.failing;
import static dev.gatehouse.store.tests.StoreCalls.md5;
import static dev.gatehouse.store.tests.StoreCalls.noise;
import static dev.gatehouse.store.tests.StoreCalls.open;
import static dev.gatehouse.store.tests.StoreCalls.read;
import static dev.gatehouse.store.tests.StoreCalls.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.Upload;
import dev.gatehouse.testkit.S3Proxy;
import dev.gatehouse.testkit.proxy.FaultProxy;
import java.io.IOException;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Object;

class S3StoreTest extends FaultContract {
  private static final int IN_PARTS = 9_000_000;

  private final S3Client s3 = S3Proxy.shared().client();

  @Override
  String serverUrl() {
    return S3Proxy.shared().url();
  }

  @Override
  Map<String, String> newStore() {
    return S3Proxy.shared().newStore();
  }

  @Test
  void aMissingBucketIsReportedAtTheStart() {
    assertFails(UNAVAILABLE, () -> open(settings, "store", "s3://never-made/prefix"))
        .withMessage("The S3 bucket never-made does not exist");
  }

  @Test
  void aBucketThatIsDeletedLaterIsAnOutageAndNoAbsence() {
    keys("").forEach(key -> s3.deleteObject(request -> request.bucket(bucket()).key(key)));
    s3.deleteBucket(request -> request.bucket(bucket()));

    List<ThrowingCallable> calls =
        List.of(
            () -> store.head(thing),
            () -> store.get(thing),
            () -> store.get(thing, 0, 0),
            () -> store.delete(thing),
            () -> store.relabel(thing, "text/plain", Map.of()),
            () -> store.put(thing, text("body")),
            () -> store.create(thing, text("body")),
            () -> store.listObjects(box, Page.first(9)),
            () -> store.usage(box),
            () -> store.containerMetadata(box),
            () -> store.deleteContainer(box));
    for (ThrowingCallable call : calls) {
      assertFails(UNAVAILABLE, call).withMessage("The S3 bucket " + bucket() + " does not exist");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"s3_access_key_id", "s3_secret_access_key"})
  void wrongCredentialsAreReportedAtTheStart(String setting) {
    assertFails(FORBIDDEN, () -> open(settings, setting, "mistyped"))
        .withMessageContaining("credentials")
        .withMessageNotContaining("mistyped");
  }

  @Test
  void withoutKeysInTheSettingsTheSdksOwnAreUsed() {
    System.setProperty("aws.accessKeyId", settings.remove("s3_access_key_id"));
    System.setProperty("aws.secretAccessKey", settings.remove("s3_secret_access_key"));
    try (ObjectStore other = open(settings)) {
      assertThat(other.containerMetadata(box)).isPresent();
    } finally {
      System.clearProperty("aws.accessKeyId");
      System.clearProperty("aws.secretAccessKey");
    }
  }

  @Test
  void readsAndSmallWritesBypassTheSdksPipeline() throws IOException {
    proxy.reset();
    store.put(thing, text("body"));
    assertThat(read(store, thing)).isEqualTo("body");
    assertThat(store.get(box.object("missing"))).isEmpty();

    assertThat(proxy.requests(".")).hasSize(4);
    assertThat(proxy.requests("^(GET|PUT)")).hasSize(3).noneMatch(it -> it.contains("amz-sdk-"));
  }

  @Test
  void aLongOutageCostsLaterCallsNoAttempt() throws Exception {
    store.put(thing, text("body"));
    proxy.inject("", ALWAYS, FaultProxy.answer(500));
    Callable<Object> refused = () -> assertFails(UNAVAILABLE, () -> store.get(thing));
    ExecutorService callers = Executors.newFixedThreadPool(60);
    for (Future<?> call : callers.invokeAll(Collections.nCopies(120, refused))) {
      call.get();
    }
    callers.shutdown();

    proxy.reset();
    proxy.inject("^GET" + THING, 2, FaultProxy.answer(500));
    assertThat(read(store, thing)).isEqualTo("body");
  }

  @Test
  void theContentTypeThatTheSdksSignerReservesIsStoredLikeAnyOther() throws IOException {
    String type = "application/vnd.amazon.eventstream";
    store.put(thing, new Upload(text("body").body(), type, Map.of()));
    assertThat(store.head(thing).orElseThrow().contentType()).isEqualTo(type);
    for (String changed : List.of("application/octet-stream", type, type)) {
      store.relabel(thing, changed, Map.of());
      assertThat(store.head(thing).orElseThrow().contentType()).isEqualTo(changed);
    }
    assertThat(read(store, thing)).isEqualTo("body");
  }

  @Test
  void aSkewedClockIsLeftToTheSdkWhichCanCorrectIt() throws IOException {
    store.put(thing, text("body"));
    proxy.inject(
        "^GET" + THING,
        1,
        FaultProxy.answer(403, "<Error><Code>RequestTimeTooSkewed</Code></Error>"));
    assertThat(read(store, thing)).isEqualTo("body");
  }

  @Test
  void anErrorInAReplyOf200IsNoStoredObject() throws IOException {
    proxy.inject(
        "^PUT" + THING, 1, FaultProxy.answer(200, "<Error><Code>InternalError</Code></Error>"));
    store.put(thing, text("body"));
    assertThat(read(store, thing)).isEqualTo("body");
  }

  @Test
  void anAnswerWithoutAnEtagIsAskedForAgainOrIsAnOutage() throws IOException {
    store.put(thing, text("body"));
    proxy.inject("^GET" + THING, 1, FaultProxy.answer(200, "torn"));
    assertThat(read(store, thing)).isEqualTo("body");

    proxy.inject("^(GET|HEAD)" + THING, ALWAYS, FaultProxy.answer(200));
    assertFails(UNAVAILABLE, () -> store.get(thing));
    assertFails(UNAVAILABLE, () -> store.head(thing)).withMessageContaining("ETag");
  }

  @Test
  void aNewerFormatIsRefused() {
    overwrite("gatehouse/format", "gatehouse s3 store 2");

    assertFails(DAMAGED, () -> open(settings)).withMessageContaining("newer Gatehouse");
  }

  @Test
  void keysAreLaidOutAsDocumentedAndPrefixesAreApart() throws IOException {
    try (ObjectStore other = open(settings, "store", "s3://" + bucket() + "/other/")) {
      ContainerPath photos = new ContainerPath("AUTH_a", "photos");
      other.putContainer(photos, Map.of());
      other.put(photos.object("2024/my café.jpg"), text("body"));

      assertThat(other.containerMetadata(box)).isEmpty();
      assertThat(keys("other/"))
          .containsExactly(
              "other/accounts/_AUTH_a!",
              "other/containers/_AUTH_a/_photos!",
              "other/format",
              "other/objects/_AUTH_a/_photos/_2024/_my,20caf~c3~a9.jpg!");
    }
  }

  @Test
  void aSmallObjectTakesTwoCallsToWriteAndOneToRead() throws IOException {
    store.put(thing, text("body"));
    assertThat(proxy.requests("")).hasSize(2);

    read(store, thing);
    assertThat(proxy.requests("")).hasSize(3);
  }

  @Test
  void aListingTakesOneCallForEachThousandNames() {
    for (int i = 0; i < 1100; i++) {
      overwrite("gatehouse/containers/_many/_c" + i + "!", "{}");
    }
    overwrite("gatehouse/containers/_many/_c5 from another program", "");

    assertThat(store.listContainers("many", Page.first(Page.MAX_LIMIT))).hasSize(1100).isSorted();
    assertThat(proxy.requests("")).hasSize(2);
  }

  @Test
  void aListingThatCannotBeContinuedIsNotTakenForWhole() {
    proxy.inject(
        "list-type",
        1,
        FaultProxy.answer(
            200, "<ListBucketResult><IsTruncated>true</IsTruncated></ListBucketResult>"));

    assertFails(UNAVAILABLE, () -> store.listObjects(box, Page.first(9)))
        .withMessageContaining("ListObjectsV2");
  }

  @Test
  void aCollisionOfConditionalWritesIsRepeated() throws IOException {
    proxy.inject("^PUT" + THING, 1, FaultProxy.answer(409));

    assertThat(store.create(thing, text("body"))).isPresent();
  }

  @Test
  void anUploadInPartsRidesOutAFailedPartAndALostCompletion() throws IOException {
    byte[] body = noise(IN_PARTS);
    proxy.inject("partNumber=1", 1, FaultProxy.answer(500));
    proxy.inject("^POST \\S*uploadId", 1, FaultProxy.LOSE_ANSWER);

    assertThat(store.create(thing, bytes(body))).isPresent();

    try (Download download = store.get(thing).orElseThrow()) {
      assertThat(md5(download.body().readAllBytes())).isEqualTo(md5(body));
      assertThat(download.info().etag()).isEqualTo(md5(body));
    }
  }

  @Test
  void uploadsInPartsLeaveNothingBehind() throws IOException {
    assertThatThrownBy(() -> store.put(thing, failing(IN_PARTS, new IOException("hung up"))))
        .hasMessage("hung up");
    store.put(thing, bytes(noise(IN_PARTS)));
    store.put(thing, bytes(noise(IN_PARTS)));
    store.create(thing, bytes(noise(IN_PARTS)));
    assertThat(keys("gatehouse/etags/")).hasSize(1);

    store.delete(thing);

    assertThat(keys("gatehouse/etags/")).isEmpty();
    assertThat(s3.listMultipartUploads(request -> request.bucket(bucket())).uploads()).isEmpty();
  }

  @Test
  void aContainerThatGainsAnObjectWhileItIsDeletedStays() {
    store.putContainer(box, Map.of("kept", "yes"));
    proxy.inject(
        "^DELETE",
        1,
        exchange -> {
          store.put(thing, text("just in time"));
          FaultProxy.PASS.handle(exchange);
        });

    assertThat(store.deleteContainer(box)).isEqualTo(Removal.NOT_EMPTY);

    assertThat(store.containerMetadata(box)).contains(Map.of("kept", "yes"));
  }

  @Test
  void damagedMetadataCanBeReplaced() {
    String key = keys("gatehouse/containers/").get(0);
    overwrite(key, "{\"cut\": ");

    assertFails(DAMAGED, () -> store.containerMetadata(box)).withMessageContaining(key);
    store.putContainer(box, Map.of("a", "1"));
    assertThat(store.containerMetadata(box)).contains(Map.of("a", "1"));
  }

  private String bucket() {
    return URI.create(settings.get("store")).getHost();
  }

  private void overwrite(String key, String text) {
    s3.putObject(request -> request.bucket(bucket()).key(key), RequestBody.fromString(text));
  }

  private List<String> keys(String prefix) {
    return s3.listObjectsV2(request -> request.bucket(bucket()).prefix(prefix)).contents().stream()
        .map(S3Object::key)
        .toList();
  }
}
