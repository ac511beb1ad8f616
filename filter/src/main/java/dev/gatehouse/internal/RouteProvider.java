package dev.gatehouse.internal;

import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.http.Router;
import java.util.ServiceLoader;

/** Adds routes under the auth prefix. The filter finds each one through {@link ServiceLoader}. */
public interface RouteProvider {
  void register(Router router, Directory directory, Config config, Authorizer authorizer);
}
