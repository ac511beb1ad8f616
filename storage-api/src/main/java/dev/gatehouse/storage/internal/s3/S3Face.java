package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.storage.internal.s3.S3Refusal.requireBucket;
import static java.util.Objects.requireNonNull;

import dev.gatehouse.Access;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.core.WriteLocks;
import dev.gatehouse.storage.internal.digest.StoredChecksums;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.http.SwiftLimits;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the requests that the auth filter has taken for S3's, and passes all others on. */
public final class S3Face extends HttpFilter {
  private static final Logger LOG = LoggerFactory.getLogger(S3Face.class);

  private final ObjectStore store;
  private final ContainerLifecycle lifecycle;
  private final BucketRequests buckets;
  private final DisabledAcls acls;
  private final ObjectReads reads;
  private final ObjectWrites writes;
  private final StoredChecksums checksums;
  private final WriteLocks locks;
  private final PendingUploads pending;
  private final MultipartRequests multiparts;
  private final ScheduledExecutorService sweeper =
      Executors.newSingleThreadScheduledExecutor(S3Face::daemon);

  public S3Face(ObjectStore store, String resellerPrefix, Clock clock) {
    this.store = store;
    acls = new DisabledAcls(store);
    checksums = new StoredChecksums(store, resellerPrefix);
    locks = new WriteLocks(store, resellerPrefix, clock);
    reads = new ObjectReads(store, checksums);
    pending = new PendingUploads(store, resellerPrefix, checksums, clock);
    lifecycle = new ContainerLifecycle(store, clock, this::removeUploads, checksums::remove);
    writes = new ObjectWrites(store, reads, lifecycle, checksums, locks);
    buckets = new BucketRequests(store, lifecycle);
    multiparts = new MultipartRequests(pending, writes);
  }

  public static boolean answers(HttpServletRequest request) {
    return "S3".equals(request.getAuthType());
  }

  /** Returns about how much memory the request's body takes, if it is a list that is read whole. */
  public static long bufferedBytes(HttpServletRequest request) {
    long length = request.getContentLengthLong();
    boolean hasBody = length > 0 || request.getHeader("Transfer-Encoding") != null;
    return hasBody && answers(request) && request.getMethod().equals("POST")
        ? XmlListBody.memoryFor(length)
        : 0;
  }

  /** Answers with the error on which S3's clients back off and try again. */
  public static void slowDown(String cause, HttpServletResponse response) throws IOException {
    refuse(new S3Refusal(503, "SlowDown", cause), Map.of("Retry-After", "2"), response);
  }

  /** Any other face deletes through this, so that uploads and checksums go too. */
  public ContainerLifecycle lifecycle() {
    return lifecycle;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // It runs until shutdown, and logs its failures.
  public void init() {
    sweeper.scheduleWithFixedDelay(this::sweep, 1, 60, TimeUnit.MINUTES);
  }

  @Override
  public void destroy() {
    sweeper.shutdownNow();
  }

  /** Removes the multipart uploads that were abandoned, and what else a failure left behind. */
  public void sweep() {
    try {
      pending.sweep();
      checksums.sweep();
      locks.sweep();
    } catch (RuntimeException | Error e) {
      LOG.warn("Cannot remove abandoned uploads, and will try again: {}", e.toString());
    }
  }

  /** The bucket is deleted by now, and nobody can reach its uploads, so a failure can wait. */
  private void removeUploads(ContainerPath bucket) {
    try {
      pending.removeOrphans(bucket);
      checksums.removeAll(bucket);
    } catch (StoreException e) {
      LOG.warn("Cannot remove a deleted bucket's uploads, and will try again: {}", e.toString());
    }
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (!answers(request)) {
      chain.doFilter(request, response);
      return;
    }
    HttpText.sandbox(response);
    try {
      serve(new Exchange(request, response), Access.of(request));
    } catch (S3Refusal refusal) {
      refuse(refusal, Map.of(), response);
    } catch (AclAuthorizer.DeniedException denied) {
      refuse(S3Refusal.denied(denied), Map.of(), response);
    } catch (StorageRefusal refusal) {
      refuse(refusal, response);
    } catch (GatehouseException refused) {
      refuse(BucketAccessRequests.refusalFor(refused), Map.of(), response);
    } catch (StoreException failure) {
      if (failure.kind() == StoreException.Kind.NO_CONTAINER) {
        refuse(S3Refusal.noBucket(), Map.of(), response);
      } else {
        refuse(StorageRefusal.of(failure, request), response);
      }
    } catch (IOException e) {
      if (response.isCommitted()) {
        throw e;
      }
      String code = e.getCause() instanceof TimeoutException ? "RequestTimeout" : "IncompleteBody";
      String cause = "The body did not arrive whole, and nothing was stored";
      refuse(new S3Refusal(400, code, cause), Map.of(), response);
    }
  }

  private void serve(Exchange exchange, Access access) throws IOException {
    Resource resource = access.resource().orElseThrow();
    SwiftLimits.checkNames(resource);
    AclAuthorizer authorizer = new AclAuthorizer(store, access);
    Supplier<AuthorizedResource> inBucket = () -> requireBucket(authorizer.authorize());
    Supplier<AuthorizedResource> transfer = () -> requireBucket(authorizer.authorizeTransfer());
    // Every step of a multipart upload is part of one write, whatever its method.
    Supplier<AuthorizedResource> asWriter =
        () -> requireBucket(authorizer.authorize("PUT", resource));
    Supplier<BucketAccessRequests> asOwner = () -> new BucketAccessRequests(exchange, authorizer);
    Function<Supplier<AuthorizedResource>, ObjectWrites.Authorized> withReads =
        target -> writes.authorize(exchange, authorizer, resource, target);
    HttpServletResponse out = exchange.response();
    switch (S3Operation.of(exchange, resource)) {
      case LIST_BUCKETS -> buckets.list(exchange, authorizer.authorize()).send(out);
      case CREATE_BUCKET -> buckets.create(exchange, authorizer.authorize());
      case DELETE_BUCKET -> buckets.delete(exchange, authorizer.authorize());
      case HEAD_BUCKET -> requireBucket(authorizer.authorize());
      case BUCKET_LOCATION -> {
        requireBucket(authorizer.authorize());
        XmlReply.result("LocationConstraint").send(out);
      }
      case GET_POLICY -> asOwner.get().getPolicy();
      case PUT_POLICY -> asOwner.get().putPolicy();
      case DELETE_POLICY -> asOwner.get().deletePolicy();
      case GET_POLICY_STATUS -> asOwner.get().getPolicyStatus();
      case GET_PUBLIC_ACCESS_BLOCK -> asOwner.get().getBlock();
      case PUT_PUBLIC_ACCESS_BLOCK -> asOwner.get().putBlock();
      case DELETE_PUBLIC_ACCESS_BLOCK -> asOwner.get().deleteBlock();
      case GET_CORS -> new BucketCorsRequests(exchange, authorizer).get();
      case PUT_CORS -> new BucketCorsRequests(exchange, authorizer).put();
      case DELETE_CORS -> new BucketCorsRequests(exchange, authorizer).delete();
      case GET_OWNERSHIP_CONTROLS -> {
        requireBucket(authorizer.authorize());
        DisabledAcls.ownershipControls().send(out);
      }
      case GET_BUCKET_ACL, GET_OBJECT_ACL -> acls.get(inBucket.get()).send(out);
      case PUT_BUCKET_ACL, PUT_OBJECT_ACL -> acls.put(exchange, inBucket.get());
      case GET_BUCKET_TAGGING -> {
        requireBucket(authorizer.authorize());
        throw new S3Refusal(404, "NoSuchTagSet", "The bucket has no tags");
      }
      case GET_OBJECT_TAGGING -> {
        if (store.head(inBucket.get().objectPath()).isEmpty()) {
          throw StorageRefusal.noObject();
        }
        XmlReply.result("Tagging").open("TagSet").send(out);
      }
      case GET_VERSIONING -> {
        requireBucket(authorizer.authorize());
        XmlReply.result("VersioningConfiguration").send(out);
      }
      case GET_REQUEST_PAYMENT -> {
        requireBucket(authorizer.authorize());
        XmlReply.result("RequestPaymentConfiguration").add("Payer", "BucketOwner").send(out);
      }
      case LIST_OBJECTS -> buckets.listObjects(exchange, inBucket.get(), false).send(out);
      case LIST_OBJECTS_V2 -> buckets.listObjects(exchange, inBucket.get(), true).send(out);
      case GET_OBJECT, HEAD_OBJECT -> reads.send(exchange, transfer.get());
      case PUT_OBJECT -> writes.put(exchange, withReads.apply(transfer));
      case DELETE_OBJECT -> writes.delete(exchange, inBucket.get());
      case DELETE_OBJECTS -> writes.deleteMany(exchange, authorizer, resource).send(out);
      case LIST_UPLOADS -> multiparts.listUploads(exchange, inBucket.get()).send(out);
      case START_UPLOAD -> multiparts.start(exchange, asWriter.get()).send(out);
      case PUT_PART -> multiparts.putPart(exchange, withReads.apply(asWriter));
      case LIST_PARTS -> multiparts.listParts(exchange, asWriter.get()).send(out);
      case COMPLETE_UPLOAD ->
          multiparts.complete(exchange, withReads.apply(asWriter).target()).send(out);
      case ABORT_UPLOAD -> multiparts.abort(exchange, asWriter.get());
    }
  }

  private static void refuse(StorageRefusal refusal, HttpServletResponse response)
      throws IOException {
    if (refusal.status() == HttpServletResponse.SC_NOT_MODIFIED) {
      refusal
          .with("Etag", XmlReply.quoted(requireNonNull(refusal.headers().get("Etag"))))
          .send(response);
    } else {
      refuse(S3Refusal.of(refusal), refusal.headers(), response);
    }
  }

  private static void refuse(
      S3Refusal refusal, Map<String, String> headers, HttpServletResponse response)
      throws IOException {
    if (!response.isCommitted()) {
      response.reset();
      HttpText.sandbox(response);
      response.setStatus(refusal.status());
      headers.forEach(response::setHeader);
    } else if (response.containsHeader("ETag")) {
      // Only a broken connection can still tell the client that an object's body is not whole.
      throw new IOException(refusal.getMessage());
    }
    // A slow completion has sent its 200 by now. S3's clients look for an error in that reply too.
    refusal.describeIn(XmlReply.error()).add("RequestId", UUID.randomUUID()).send(response);
  }

  private static Thread daemon(Runnable job) {
    Thread thread = new Thread(job, "gatehouse-sweep-uploads");
    thread.setDaemon(true);
    return thread;
  }
}
