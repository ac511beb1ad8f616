package dev.gatehouse.internal.pipeline.cors;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestPath;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The steps of a request at which CORS has a part. By default it has none. */
public interface Cors {
  /** For an application that serves no buckets, and so sees to CORS itself. */
  Cors NONE = new Cors() {};

  /**
   * Answers a preflight for storage, or throws a {@link Refusal}. Any other request gets nothing.
   */
  default Optional<Reply> preflight(HttpServletRequest request, RequestPath path) {
    return Optional.empty();
  }

  /** Returns the response to use from here on, which the asking page may be allowed to read. */
  default HttpServletResponse forSwift(
      HttpServletRequest request, RequestPath path, HttpServletResponse response) {
    return response;
  }

  /** Like {@link #forSwift}. Takes null if the request was refused before its bucket was known. */
  default HttpServletResponse forS3(
      HttpServletRequest request, @Nullable Resource resource, HttpServletResponse response) {
    return response;
  }

  /** Notes that the servlet has run, and may have changed a container's metadata. */
  default void served(HttpServletRequest request, @Nullable Resource resource) {}
}
