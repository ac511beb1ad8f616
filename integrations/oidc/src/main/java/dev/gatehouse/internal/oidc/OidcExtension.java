package dev.gatehouse.internal.oidc;

import dev.gatehouse.internal.Extension;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.provider.ExternalUsers;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.browser.BrowserSessions;
import dev.gatehouse.internal.credential.browser.SignInAddresses;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.oidc.remote.ProviderClient;
import dev.gatehouse.internal.oidc.remote.ProviderTokens;
import dev.gatehouse.internal.oidc.signin.CodeFlow;
import dev.gatehouse.internal.oidc.signin.ProviderSignIn;
import dev.gatehouse.internal.oidc.signin.SingleSignOnRoutes;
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
    ProviderTokens tokens = node.add(new ProviderTokens(client, clock));
    node.add(
        new TrustedTokens(
            node.get(Providers.class), node.get(Roles.class), node.get(ProviderTokens.class)));
    signInRoutes(node, new CodeFlow(node.get(Providers.class), client, tokens, clock))
        .addTo(router);
  }

  private static Routes signInRoutes(Node node, CodeFlow flow) {
    Config config = node.get(Config.class);
    return new SingleSignOnRoutes(
        config,
        new ProviderSignIn(
            config, flow.providers(), flow, node.get(ExternalUsers.class), flow.clock()),
        node.get(BrowserSessions.class),
        node.get(Users.class),
        node.get(Tokens.class),
        node.get(SignInAddresses.class));
  }
}
