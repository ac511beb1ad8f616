package dev.gatehouse.jetty;

import static dev.gatehouse.internal.container.Reflection.isInstance;

import org.eclipse.jetty.server.Handler;

/** Stops a chain whose order would lose a check. It names the classes, which may be absent. */
final class HandlerOrder {
  private static final String UPGRADES =
      "org.eclipse.jetty.websocket.server.WebSocketUpgradeHandler";
  private static final String SESSIONS = "org.eclipse.jetty.session.AbstractSessionManager";

  private HandlerOrder() {}

  static void check(Handler.Wrapper guard) {
    for (Handler.Container outer : guard.getServer().getDescendants(Handler.Container.class)) {
      if (isInstance(outer, UPGRADES) && outer.getDescendants().contains(guard)) {
        throw refusal(
            "anyone could open the application's WebSockets, because WebSocketUpgradeHandler wraps GatehouseHandler. Put it inside");
      }
    }
    if (guard.getDescendants().stream().anyMatch(inner -> isInstance(inner, SESSIONS))) {
      throw refusal(
          "a sign-in could not renew the id of Jetty's session, because GatehouseHandler wraps the SessionHandler. Put that outside, or give a servlet context AuthFilter");
    }
  }

  private static IllegalStateException refusal(String causeAndRemedy) {
    return new IllegalStateException("Gatehouse cannot start: " + causeAndRemedy);
  }
}
