package dev.gatehouse.internal.webadmin;

import dev.gatehouse.internal.RouteProvider;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.http.Router;
import java.util.ServiceLoader;

/** Adds the admin page to any filter that has this jar on its class path. */
public final class WebAdmin implements RouteProvider {
  /** Called by {@link ServiceLoader}. */
  public WebAdmin() {}

  @Override
  public void register(Router router, Directory directory, Config config, Authorizer authorizer) {
    router.otherwise(new PageFiles(directory.documents(), directory.clock()));
  }
}
