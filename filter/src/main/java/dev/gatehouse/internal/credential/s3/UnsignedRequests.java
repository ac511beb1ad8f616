package dev.gatehouse.internal.credential.s3;

import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.authz.StoragePaths;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestPath;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Tells which requests without a signature are S3's. Only an application that sets {@code
 * bucket_names} has any, and only on paths that nothing else has.
 */
public final class UnsignedRequests {
  private final boolean servesBuckets;
  private final String authPrefix;
  private final Authorizer authorizer;

  public UnsignedRequests(Config config, Authorizer authorizer) {
    servesBuckets = config.isSet(Setting.BUCKET_NAMES);
    authPrefix = config.authPrefix();
    this.authorizer = authorizer;
  }

  /** A cookie is ignored, so a link to a public object works in a browser that is signed in. */
  public boolean includes(HttpServletRequest request) {
    if (!servesBuckets
        || request.getHeader("X-Auth-Token") != null
        || request.getHeader("X-Storage-Token") != null
        || request.getHeader("Authorization") != null
        || request.getDispatcherType() != DispatcherType.REQUEST
        || !S3Authenticator.METHODS.contains(request.getMethod())) {
      return false;
    }
    return isBucketPath(request, request.getMethod());
  }

  /** Returns whether nothing else has the request's path, for this method. */
  public boolean isBucketPath(HttpServletRequest request, String method) {
    try {
      String path = authorizer.significantPart(request, RequestPath.of(request)).decoded();
      return !(path + "/").startsWith(authPrefix)
          && !StoragePaths.matches(path + "/-")
          && !authorizer.isRouted(method, path);
    } catch (Refusal badPath) {
      // It is refused again, as a plain request.
      return false;
    }
  }
}
