package dev.gatehouse.internal.oidc;

import dev.gatehouse.internal.Extension;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.oidc.remote.ProviderClient;
import dev.gatehouse.internal.oidc.remote.ProviderTokens;
import dev.gatehouse.internal.oidc.workload.TrustedTokens;
import java.time.Clock;
import java.util.ServiceLoader;

/** Lets any filter that has this jar on its class path believe its accounts' identity providers. */
public final class OidcExtension implements Extension {
  /** Called by {@link ServiceLoader}. */
  public OidcExtension() {}

  @Override
  public void register(Node node, Router router) {
    Clock clock = node.get(Clock.class);
    ProviderClient client = new ProviderClient(clock);
    node.add(new ProviderTokens(client, clock));
    node.add(
        new TrustedTokens(
            node.get(Providers.class), node.get(Roles.class), node.get(ProviderTokens.class)));
  }
}
