package dev.gatehouse.internal.pipeline;

import dev.gatehouse.internal.credential.s3.S3Authenticator;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.body.VerifiedRequest;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The request that a proxy asks about. Its body never comes here. */
final class ForwardedRequest extends DescribedRequest {
  private static final Set<String> BODILESS = Set.of("GET", "HEAD", "DELETE", "OPTIONS");

  private final @Nullable String host;
  private final boolean hasBody;

  /** Shows the headers of {@code check}, the proxy's own request, but for those about that one. */
  ForwardedRequest(
      HttpServletRequest check, RequestLine line, @Nullable String host, String client) {
    super(check, line, client);
    this.host = host;
    hasBody = !BODILESS.contains(line.method());
  }

  @Override
  public @Nullable String getHeader(String name) {
    return isReplaced(name) ? replacementOf(name) : super.getHeader(name);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    return isReplaced(name)
        ? Collections.enumeration(Stream.ofNullable(replacementOf(name)).toList())
        : super.getHeaders(name);
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    List<String> names = Collections.list(super.getHeaderNames());
    names.removeIf(this::isReplaced);
    if (host != null) {
      names.add("Host");
    }
    if (hasBody) {
      names.add("Transfer-Encoding");
    }
    return Collections.enumeration(names);
  }

  /** The proxy's framing says nothing of the client's body, whose length nobody can vouch for. */
  private boolean isReplaced(String name) {
    return name.equalsIgnoreCase("Content-Length")
        || name.equalsIgnoreCase("Transfer-Encoding")
        || name.equalsIgnoreCase("X-Forwarded-For")
        || (host != null && name.equalsIgnoreCase("Host"));
  }

  private @Nullable String replacementOf(String name) {
    if (name.equalsIgnoreCase("Host")) {
      return host;
    }
    return hasBody && name.equalsIgnoreCase("Transfer-Encoding") ? "chunked" : null;
  }

  /** Refuses what only a filter that stands in the request's way could keep safe. */
  static void requireCheckable(S3Authenticator.Verified signed) {
    requireNoBodyCheck(signed.request());
    if (signed.namedByHost()) {
      // The service could not be told, and would take the path's first segment for the bucket.
      throw Refusal.forbidden("Forward auth needs the bucket in the path, not in the host name");
    }
  }

  static void requireNoBodyCheck(HttpServletRequest request) {
    if (request instanceof VerifiedRequest signed && signed.checksBody()) {
      throw bodyIsNotHere();
    }
  }

  private static Refusal bodyIsNotHere() {
    return Refusal.forbidden(
        "The signature or a checksum covers the body, which forward auth cannot see");
  }

  @Override
  public ServletInputStream getInputStream() {
    throw bodyIsNotHere();
  }
}
