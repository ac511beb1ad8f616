package dev.gatehouse.internal.credential.keystone;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.token.TokenSession;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.StoreFailures;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.StoreException;
import java.util.function.Predicate;

/** The manners of Keystone's routes: where they are, who calls, and their errors in JSON. */
public final class KeystoneRouter {
  static final String VERSION = "v3";

  private final StoreFailures failures = new StoreFailures();
  private final Router router;
  private final String authPrefix;
  private final Tokens tokens;

  public KeystoneRouter(Router router, Config config, Tokens tokens) {
    this.router = router;
    this.authPrefix = config.authPrefix();
    this.tokens = tokens;
  }

  /** Adds a route at a pattern below {@code v3}. */
  public void add(String method, String pattern, Router.Handler handler) {
    router.add(method, VERSION + "/" + pattern, withJsonErrors(handler));
  }

  void divert(Predicate<ApiCall> test, Router.Handler handler) {
    router.divert(test, withJsonErrors(handler));
  }

  boolean hasRoute(ApiCall call) {
    return router.hasRoute(call.segments());
  }

  /** Returns the URL at which this client reaches {@code v3}. */
  String url(ApiCall call) {
    return call.applicationUrl() + authPrefix + VERSION;
  }

  /** Returns the bearer of {@code X-Auth-Token}, or refuses. */
  public Caller callerOf(ApiCall call) {
    return sessionOf(
            call.header("X-Auth-Token")
                .orElseThrow(() -> Refusal.unauthorized("Send a token in X-Auth-Token")),
            call.trace())
        .caller();
  }

  TokenSession sessionOf(String token, RequestTrace trace) {
    trace.setCredential("token", null);
    TokenSession session =
        tokens
            .validate(new Token(token))
            .orElseThrow(
                () ->
                    Refusal.unauthorized("The token is unknown, expired or revoked; log in again"));
    trace.setCredential("token", session.caller().getName());
    session.caller().addDetailsTo(trace);
    return session;
  }

  private Router.Handler withJsonErrors(Router.Handler handler) {
    return call -> {
      try {
        return handler.handle(call);
      } catch (Refusal refusal) {
        return error(call, refusal);
      } catch (StoreException e) {
        return error(call, failures.explain(e));
      }
    };
  }

  private Reply error(ApiCall call, Refusal refusal) {
    int status = refusal.status();
    ObjectNode json = Json.object();
    json.putObject("error")
        .put("code", status)
        .put("title", titleOf(status))
        .put("message", refusal.reason());
    Reply reply = Reply.json(status, json).because(refusal.reason());
    return switch (status) {
      case 401 -> reply.with("WWW-Authenticate", "Keystone uri=\"" + url(call) + "\"");
      case 503 -> reply.with("Retry-After", "2");
      default -> reply;
    };
  }

  private static String titleOf(int status) {
    return switch (status) {
      case 401 -> "Unauthorized";
      case 403 -> "Forbidden";
      case 404 -> "Not Found";
      case 409 -> "Conflict";
      case 413 -> "Request Entity Too Large";
      case 429 -> "Too Many Requests";
      case 503 -> "Service Unavailable";
      default -> status < 500 ? "Bad Request" : "Internal Server Error";
    };
  }
}
