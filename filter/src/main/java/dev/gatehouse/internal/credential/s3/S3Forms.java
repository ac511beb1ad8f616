package dev.gatehouse.internal.credential.s3;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.FormSigning;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.concurrent.FairShare;
import dev.gatehouse.internal.concurrent.FairShare.Holder;
import dev.gatehouse.internal.concurrent.FairShare.Permit;
import dev.gatehouse.internal.credential.s3.body.DecodedRequest;
import dev.gatehouse.internal.credential.s3.body.Payload;
import dev.gatehouse.internal.credential.s3.form.FormReply;
import dev.gatehouse.internal.credential.s3.form.FormUpload;
import dev.gatehouse.internal.credential.s3.form.PostPolicy;
import dev.gatehouse.internal.credential.s3.form.UploadForm;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.credential.s3.signature.FormSignature;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.http.body.VerifiedBody;
import dev.gatehouse.internal.http.form.FormReader;
import dev.gatehouse.internal.identity.Caller;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;

/** Lets a form in as an upload by its signer, if it keeps to the policy that was signed. */
public final class S3Forms {
  /** Anyone can start a form, which holds a thread and some memory until its fields are read. */
  private static final int MAX_UNVERIFIED = 128;

  private final FairShare unverified = new FairShare(MAX_UNVERIFIED);
  private final SignatureVerifier verifier;
  private final S3Addresses addresses;
  private final BucketNames names;
  private final Proxies proxies;
  private final Clock clock;

  S3Forms(
      SignatureVerifier verifier,
      S3Addresses addresses,
      BucketNames names,
      Proxies proxies,
      Clock clock) {
    this.verifier = verifier;
    this.addresses = addresses;
    this.names = names;
    this.proxies = proxies;
    this.clock = clock;
  }

  /** Returns whether the request posts a form to what could be a bucket. It reads no body. */
  public boolean mayBeIn(HttpServletRequest request, RequestPath path) {
    return FormReader.isForm(request)
        && request.getDispatcherType() == DispatcherType.REQUEST
        && isAddress(request, path);
  }

  /** Returns whether the URL is one to which a form is posted: a bucket's, without a query. */
  public boolean isAddress(HttpServletRequest request, RequestPath path) {
    return requireNonNullElse(request.getQueryString(), "").isEmpty()
        && path.raw().matches(addresses.bucketIn(request) == null ? "/[^/]+/?" : "/?");
  }

  /** Returns whether the request has shown itself to be a form of S3's. */
  public static boolean wasFoundIn(HttpServletRequest request) {
    return UploadForm.on(request).filter(UploadForm::hasPolicy).isPresent();
  }

  /** Reads the form up to its file, unless that has been done. */
  @SuppressWarnings("try") // The permit is only held.
  public UploadForm read(HttpServletRequest request) {
    Optional<UploadForm> known = UploadForm.on(request);
    if (known.isPresent()) {
      return known.get();
    }
    try (Permit held =
        unverified
            .tryTake(Holder.address(proxies.clientAddress(request)), 1)
            .orElseThrow(() -> new Refusal(503, "Too many forms are unfinished; try again"))) {
      return UploadForm.read(request, clock);
    }
  }

  /** Throws a {@link Refusal} unless the form is signed, and meets its policy. */
  public S3Authenticator.Verified verify(HttpServletRequest request, RequestPath path) {
    if (request.getAttribute(Attributes.PASSED_AS_SENT) != null) {
      throw new S3Error(
          501, "NotImplemented", "Form uploads need a servlet container; use a presigned PUT");
    }
    UploadForm form = read(request);
    form.requireWellFormed();
    if (!form.hasPolicy()) {
      throw S3Error.denied("A form needs a policy and its signature, before its file");
    }
    FormSignature signature = FormSignature.of(form.sentFields(), clock.instant());
    Caller caller =
        verifier
            .verify(
                signature,
                () -> RequestTrace.of(request, proxies),
                secret -> signature.verify(secret, null))
            .signer()
            .caller();
    String account = caller.accountId().orElseThrow();
    String hostBucket = addresses.bucketIn(request);
    String bucket = requireNonNull(addresses.resource(account, hostBucket, path).container());

    PostPolicy policy = PostPolicy.parse(signature.policy());
    Map<String, String> fields = form.expandedFields();
    policy.enforce(bucket, fields, clock.instant());

    FormUpload upload = new FormUpload(request, form, fields, policy);
    Resource object = addresses.resource(account, hostBucket, RequestPath.of(upload));
    S3Message message = upload.message();
    Payload payload = new Payload(message, Optional.empty(), false);
    FormReply.prepare(upload, bucket, fields);
    new FormSigning(signature.time()).attachTo(request);
    return new S3Authenticator.Verified(
        caller,
        names.locate(object, caller).orElseThrow(),
        null,
        hostBucket != null,
        new DecodedRequest(upload, message, payload, new VerifiedBody(upload, payload)));
  }
}
