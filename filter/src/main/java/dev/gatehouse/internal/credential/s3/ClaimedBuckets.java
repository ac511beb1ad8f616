package dev.gatehouse.internal.credential.s3;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.credential.s3.form.UploadForm;
import dev.gatehouse.internal.credential.s3.protocol.Query;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the bucket of a request that has proved nothing, such as a preflight or an expired URL. The
 * access key that it names tells the account. The result must never authorize anything.
 */
public final class ClaimedBuckets {
  private static final Pattern IN_HEADER =
      Pattern.compile("AWS4-\\S++ .*?Credential=([^/]*+)/|AWS (.*):");

  private final SignatureVerifier verifier;
  private final S3Addresses addresses;
  private final BucketNames names;

  ClaimedBuckets(SignatureVerifier verifier, S3Addresses addresses, BucketNames names) {
    this.verifier = verifier;
    this.addresses = addresses;
    this.names = names;
  }

  /** Returns whether a bucket's name alone can lead to it. */
  public boolean areGlobal() {
    return names.areGlobal();
  }

  /** Throws a {@link Refusal} for a malformed address, or past the limit on look-ups. */
  public Optional<Resource> of(HttpServletRequest request, RequestPath path) {
    String account = accountIn(request).orElse("");
    Resource named = addresses.resource(account, addresses.bucketIn(request), path);
    if (named.container() == null) {
      return Optional.empty();
    }
    return names.areGlobal()
        ? names.locate(named, null)
        : Optional.of(named).filter(any -> !account.isEmpty());
  }

  private Optional<String> accountIn(HttpServletRequest request) {
    Map<String, String> given = new HashMap<>();
    for (Query.Parameter parameter : Query.parse(request.getQueryString()).parameters()) {
      given.put(parameter.name().toLowerCase(Locale.ROOT), parameter.value());
    }
    UploadForm.on(request).ifPresent(form -> given.putAll(form.sentFields()));
    String id = given.getOrDefault("x-amz-credential", given.get("awsaccesskeyid"));
    String token = given.get(S3Message.SESSION_TOKEN);
    Matcher header = IN_HEADER.matcher(requireNonNullElse(request.getHeader("Authorization"), ""));
    if (header.lookingAt()) {
      id = Text.fromHeader(requireNonNullElse(header.group(1), header.group(2)));
      token = request.getHeader(S3Message.SESSION_TOKEN);
    }
    return id == null
        ? Optional.empty()
        : verifier.accountOf(id.substring(0, Text.indexOrEnd(id, '/', 0)), token);
  }
}
