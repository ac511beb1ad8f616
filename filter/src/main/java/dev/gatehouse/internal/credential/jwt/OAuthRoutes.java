package dev.gatehouse.internal.credential.jwt;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.browser.PostedForm;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.text.Json;
import java.util.List;
import java.util.Optional;

/** What makes Gatehouse a standard issuer: discovery, and the OAuth endpoints that it lists. */
public final class OAuthRoutes implements Routes {
  private static final String TOKEN = "oauth2/token";
  private static final String INTROSPECT = "oauth2/introspect";
  private static final String REVOKE = "oauth2/revoke";
  private static final String GRANT = "client_credentials";

  private interface Endpoint {
    Reply answer(OAuthClient client, PostedForm form, ApiCall call);
  }

  private final Issuer issuer;
  private final String authPrefix;
  private final Jwts jwts;
  private final IssuedTokens issued;
  private final Users users;
  private final PasswordVerifier verifier;

  public OAuthRoutes(
      Config config, Jwts jwts, Tokens tokens, Users users, PasswordVerifier verifier) {
    this.issuer = Issuer.of(config);
    this.authPrefix = config.authPrefix();
    this.jwts = jwts;
    this.issued = new IssuedTokens(jwts, tokens);
    this.users = users;
    this.verifier = verifier;
  }

  @Override
  public void addTo(Router router) {
    add(router, "GET", ".well-known/openid-configuration", call -> discovery());
    add(router, "POST", TOKEN, forClients(AuditEvent.LOGIN, this::token));
    add(router, "POST", INTROSPECT, forClients(AuditEvent.ACCESS, this::introspect));
    add(router, "POST", REVOKE, forClients(AuditEvent.CHANGE, this::revoke));
  }

  private void add(Router router, String method, String route, Router.Handler handler) {
    String off = "The issuer is off, because jwt_issuer is not the URL of " + authPrefix;
    router.add(method, route, issuer.isDiscoverable() ? handler : call -> Reply.error(404, off));
  }

  private Router.Handler forClients(AuditEvent event, Endpoint endpoint) {
    return call -> {
      call.trace().setEvent(event);
      try {
        if (call.request().getQueryString() != null) {
          throw Refusal.badRequest("Send the parameters in the body, since URLs are logged");
        }
        PostedForm form = new PostedForm(call);
        return endpoint.answer(OAuthClient.authenticate(call, form, verifier), form, call);
      } catch (Refusal refusal) {
        Reply reply = OAuthError.replyTo(refusal);
        // Some clients report a challenge in place of the error, so only one that used Basic gets
        // it.
        return refusal.status() == 401 && call.header("Authorization").isPresent()
            ? reply.with("WWW-Authenticate", "Basic realm=\"Gatehouse\"")
            : reply;
      }
    };
  }

  private Reply discovery() {
    ObjectNode json =
        Json.object()
            .put("issuer", issuer.name())
            .put("jwks_uri", issuer.urlOf(".well-known/jwks.json"))
            .put("token_endpoint", issuer.urlOf(TOKEN))
            .put("introspection_endpoint", issuer.urlOf(INTROSPECT))
            .put("revocation_endpoint", issuer.urlOf(REVOKE));
    json.putArray("grant_types_supported").add(GRANT);
    json.putArray("response_types_supported");
    // Spring's client refuses a document without this.
    json.putArray("subject_types_supported").add("public");
    for (String endpoint : List.of("token", "introspection", "revocation")) {
      json.putArray(endpoint + "_endpoint_auth_methods_supported")
          .add("client_secret_basic")
          .add("client_secret_post");
    }
    return Reply.json(json)
        .with("Cache-Control", "public, max-age=60")
        .with("Access-Control-Allow-Origin", "*");
  }

  private Reply token(OAuthClient client, PostedForm form, ApiCall call) {
    if (!required(form, "grant_type").equals(GRANT)) {
      throw new OAuthError("unsupported_grant_type", "The only grant_type is " + GRANT);
    }
    refuseNarrowing(form);
    Caller caller = users.callerOf(client.user()).orElseThrow(OAuthClient::wrongSecret);
    String jwt = jwts.issue(caller, Optional.empty(), call.trace());
    ObjectNode json = Json.object().put("access_token", jwt).put("token_type", "Bearer");
    JwtLogout.unverifiedClaims(jwt)
        .filter(claims -> claims.expires() != JwtClaims.NEVER)
        .ifPresent(claims -> json.put("expires_in", claims.expires() - claims.issued()));
    return Reply.json(json).with("Pragma", "no-cache");
  }

  /** A client that asks for less must not be given everything. */
  private void refuseNarrowing(PostedForm form) {
    if (!form.get("scope").isEmpty()) {
      throw new OAuthError(
          "invalid_scope", "There are no scopes; use an app password that is limited to a role");
    }
    for (String field : List.of("resource", "audience")) {
      if (!form.get(field).isEmpty() && !issuer.audience().contains(form.get(field))) {
        throw new OAuthError("invalid_target", "The " + field + " is not in jwt_audience");
      }
    }
  }

  private Reply introspect(OAuthClient client, PostedForm form, ApiCall call) {
    return Reply.json(issued.introspect(client, required(form, "token")));
  }

  private Reply revoke(OAuthClient client, PostedForm form, ApiCall call) {
    issued.revoke(client, required(form, "token"), call.trace());
    return Reply.empty(200);
  }

  private static String required(PostedForm form, String field) {
    String value = form.get(field).strip();
    if (value.isEmpty()) {
      throw Refusal.badRequest("The form has no " + field);
    }
    return value;
  }
}
