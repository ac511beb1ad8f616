package dev.gatehouse.store.internal.s3;

import static dev.gatehouse.store.StoreException.Kind.DAMAGED;
import static dev.gatehouse.store.StoreException.Kind.NO_CONTAINER;
import static dev.gatehouse.store.StoreException.Kind.REJECTED;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Removal;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.Usage;
import dev.gatehouse.store.internal.remote.BatchedReads;
import dev.gatehouse.store.internal.remote.RequestedRange;
import dev.gatehouse.store.internal.remote.StoreSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.services.s3.model.CopyObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Object;

/** A store under one prefix of one S3 bucket. */
public final class S3Store implements ObjectStore {
  private static final Pattern LOCATION = Pattern.compile("//([\\w.-]{3,255})(?:/+(.*?)/*)?");
  private static final String FORMAT = "gatehouse s3 store 1";
  private static final String UNKNOWN_TYPE = "application/octet-stream";
  private static final long MAX_COPY_BYTES = 5L << 30;

  /** The storage APIs look at the container again after a write that took nearly this long. */
  private static final Duration WRITE_GRACE = Duration.ofMillis(250);

  private final Bucket bucket;
  private final String root;
  private final Etags etags;
  private final ContainerSightings sightings = new ContainerSightings();

  /** Each write reads its container, so parallel writes would double the requests. */
  private final BatchedReads<ContainerPath, Optional<Map<String, String>>> containers =
      new BatchedReads<>(container -> metadataObject(container).metadata(), Duration.ofMillis(50));

  private S3Store(Bucket bucket, String root) {
    this.bucket = bucket;
    this.root = root;
    etags = new Etags(bucket, root);
  }

  /** Opens the store at {@code //BUCKET/PREFIX}, probes its server, and marks a new store. */
  public static ObjectStore open(String location, StoreSettings settings) {
    Matcher parts = LOCATION.matcher(location);
    if (!parts.matches()) {
      throw new IllegalArgumentException("store must be s3://BUCKET or s3://BUCKET/PREFIX");
    }
    String prefix = Objects.requireNonNullElse(parts.group(2), "");
    if (prefix.getBytes(UTF_8).length > KeyLayout.MAX_ROOT_BYTES) {
      throw new IllegalArgumentException(
          "The prefix in store is over " + KeyLayout.MAX_ROOT_BYTES + " bytes");
    }
    String root = prefix.isEmpty() ? "" : prefix + "/";
    Bucket bucket = S3ClientFactory.connect(settings, parts.group(1));
    try {
      Optional<Bucket.Content> format = readFormat(bucket, root);
      Quirks quirks = ServerProbe.run(bucket, root, format);
      if (format.isEmpty()) {
        writeFormat(bucket, root);
      }
      return new S3Store(bucket.with(quirks), root);
    } catch (RuntimeException e) {
      bucket.close();
      throw e;
    }
  }

  @Override
  public Optional<Map<String, String>> accountMetadata(String account) {
    return metadataObject(account).metadata();
  }

  @Override
  public boolean putAccount(String account, Map<String, String> changes) {
    return metadataObject(account).put(changes, () -> {});
  }

  @Override
  public Removal deleteAccount(String account) {
    return metadataObject(account).deleteIfEmpty(Duration.ZERO);
  }

  @Override
  public List<String> listContainers(String account, Page page) {
    return List.copyOf(
        BucketListing.page(bucket, KeyLayout.containers(root, account), page).keySet());
  }

  @Override
  public Optional<Map<String, String>> containerMetadata(ContainerPath container) {
    Optional<Map<String, String>> metadata = containers.read(container);
    metadata.ifPresent(found -> sightings.saw(container));
    return metadata;
  }

  @Override
  public boolean putContainer(ContainerPath container, Map<String, String> changes) {
    return metadataObject(container).put(changes, () -> putAccount(container.account(), Map.of()));
  }

  @Override
  public Removal deleteContainer(ContainerPath container) {
    return metadataObject(container).deleteIfEmpty(WRITE_GRACE);
  }

  @Override
  public Usage usage(ContainerPath container) {
    KeyLayout keys = KeyLayout.objects(root, container);
    LongSummaryStatistics sizes = new LongSummaryStatistics();
    Consumer<S3Object> count =
        entry -> {
          if (keys.name(entry.key()).or(() -> keys.stem(entry.key())).isPresent()) {
            sizes.accept(entry.size());
          }
        };
    new KeyScan(bucket, keys, "", key -> false, count).run(keys.base(), Integer.MAX_VALUE);
    return new Usage(sizes.getCount(), sizes.getSum());
  }

  @Override
  public List<ObjectInfo> listObjects(ContainerPath container, Page page) {
    return BucketListing.page(bucket, KeyLayout.objects(root, container), page).entrySet().stream()
        .map(entry -> listed(entry.getKey(), entry.getValue()))
        .toList();
  }

  @Override
  public Optional<ObjectInfo> head(ObjectPath object) {
    return bucket.head(key(object)).map(head -> info(object, head));
  }

  @Override
  public Optional<Download> get(ObjectPath object, long offset, long length) {
    RequestedRange range = new RequestedRange(offset, length);
    if (length == 0) {
      return head(object).map(range::nothingOf);
    }
    try {
      Optional<Bucket.Content> found = bucket.get(key(object), range.header().orElse(null));
      return found.map(
          it ->
              range.download(it.body(), it.head().contentLength(), () -> info(object, it.head())));
    } catch (StoreException e) {
      if (Bucket.status(e) == 416) {
        return head(object).map(range::nothingOf);
      }
      throw e;
    }
  }

  @Override
  public ObjectInfo put(ObjectPath object, Upload upload) throws IOException {
    return write(object, upload, /* onlyIfAbsent= */ false).orElseThrow();
  }

  @Override
  public Optional<ObjectInfo> create(ObjectPath object, Upload upload) throws IOException {
    return write(object, upload, /* onlyIfAbsent= */ true);
  }

  @Override
  public boolean relabel(ObjectPath object, String contentType, Map<String, String> metadata) {
    String key = key(object);
    HeadObjectResponse old = bucket.head(key).orElse(null);
    if (old == null) {
      return false;
    }
    if (old.contentLength() > MAX_COPY_BYTES) {
      throw new StoreException(REJECTED, "S3 cannot change the metadata of an object over 5 GiB");
    }
    S3Metadata meta =
        S3Metadata.of(object.name(), metadata)
            .with(S3Metadata.MD5, info(object, old).etag())
            .withType(contentType, old.contentType());
    CopyObjectRequest copy =
        bucket
            .copyInPlace(key, old.eTag())
            .contentType(S3Metadata.contentType(contentType))
            .metadata(meta.headers())
            .overrideConfiguration(bucket.timeFor(old.contentLength()))
            .build();
    // A write that landed meanwhile wins, as if it had come just after this one.
    Bucket.attempt(() -> bucket.find(key, s3 -> s3.copyObject(copy)), 412);
    etags.deleteSidecar(new S3Metadata(old.metadata()));
    return true;
  }

  @Override
  public boolean delete(ObjectPath object) {
    String key = key(object);
    // S3 gives the same answer to a deletion whether or not the object existed.
    HeadObjectResponse old = bucket.head(key).orElse(null);
    if (old == null) {
      return false;
    }
    bucket.delete(key);
    etags.deleteSidecar(new S3Metadata(old.metadata()));
    return true;
  }

  @Override
  public void close() {
    bucket.close();
  }

  private static Optional<Bucket.Content> readFormat(Bucket bucket, String root) {
    String key = root + "format";
    Optional<Bucket.Content> format = bucket.get(key, null);
    if (format.isPresent() && !format.get().text().strip().equals(FORMAT)) {
      String message = "%s does not say '%s'. A newer Gatehouse may have written it";
      throw new StoreException(DAMAGED, message.formatted(bucket.url(key), FORMAT));
    }
    return format;
  }

  private static void writeFormat(Bucket bucket, String root) {
    try {
      bucket.put(root + "format", FORMAT + "\n", request -> request.ifNoneMatch("*"));
    } catch (StoreException e) {
      // Another node may have been first.
      if (readFormat(bucket, root).isEmpty()) {
        throw e;
      }
    }
  }

  private Optional<ObjectInfo> write(ObjectPath object, Upload upload, boolean onlyIfAbsent)
      throws IOException {
    ContainerSightings.Body body = sightings.watch(upload.body(), object.container());
    Upload watched = new Upload(body, upload.contentType(), upload.metadata());
    return new S3Upload(etags, key(object), object, watched, onlyIfAbsent)
        .run(() -> requireContainer(object.container(), body));
  }

  private void requireContainer(ContainerPath container, ContainerSightings.Body body) {
    if (!body.takeSighting() && !metadataObject(container).exists()) {
      throw new StoreException(NO_CONTAINER, "There is no container " + container);
    }
  }

  private ObjectInfo listed(String name, S3Object entry) {
    return new ObjectInfo(
        name, entry.size(), etags.of(entry), entry.lastModified(), UNKNOWN_TYPE, Map.of());
  }

  private ObjectInfo info(ObjectPath object, HeadObjectResponse head) {
    S3Metadata meta = new S3Metadata(head.metadata());
    String type =
        meta.get(S3Metadata.TYPE)
            .orElse(Objects.requireNonNullElse(head.contentType(), UNKNOWN_TYPE));
    String etag = etags.of(meta, head.eTag());
    return new ObjectInfo(
        object.name(), head.contentLength(), etag, head.lastModified(), type, meta.metadata());
  }

  private ObjectInfo info(ObjectPath object, GetObjectResponse got) {
    String range = got.contentRange();
    return info(
        object,
        HeadObjectResponse.builder()
            .contentLength(range == null ? got.contentLength() : RequestedRange.totalOf(range))
            .eTag(got.eTag())
            .lastModified(got.lastModified())
            .contentType(got.contentType())
            .metadata(got.metadata())
            .build());
  }

  private MetadataObject metadataObject(String account) {
    return new MetadataObject(
        bucket, KeyLayout.accounts(root), account, KeyLayout.containers(root, account));
  }

  private MetadataObject metadataObject(ContainerPath container) {
    KeyLayout siblings = KeyLayout.containers(root, container.account());
    return new MetadataObject(
        bucket, siblings, container.container(), KeyLayout.objects(root, container));
  }

  private String key(ObjectPath object) {
    return KeyLayout.objects(root, object.container()).of(object.name());
  }
}
