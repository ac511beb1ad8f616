package dev.gatehouse.internal.credential.keystone;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.credential.keystone.AuthRequest.Method;
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.credential.token.Logins;
import dev.gatehouse.internal.credential.token.TokenSession;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import java.time.Clock;

/** Keystone's routes that every node with a store has: logging in and out, and validating. */
public final class KeystoneRoutes {
  private static final String TOKENS = "auth/tokens";
  private static final String SUBJECT = "X-Subject-Token";

  private final KeystoneRouter router;
  private final KeystoneLogins logins;
  private final TokenBodies bodies;
  private final Tokens tokens;
  private final S3Tokens s3Tokens;

  public KeystoneRoutes(
      KeystoneRouter router,
      KeystoneLogins logins,
      TokenBodies bodies,
      Tokens tokens,
      SignerLookup signers,
      Clock clock) {
    this.router = router;
    this.logins = logins;
    this.bodies = bodies;
    this.tokens = tokens;
    this.s3Tokens = new S3Tokens(router, bodies, signers, clock);
  }

  public void add() {
    new VersionDiscovery(router).add();
    router.add("POST", TOKENS, this::logIn);
    router.add("GET", TOKENS, this::validate);
    router.add("DELETE", TOKENS, this::revoke);
    router.add("POST", "s3tokens", s3Tokens::verify);
  }

  private Reply logIn(ApiCall call) {
    call.trace().setEvent(AuditEvent.LOGIN);
    AuthRequest request;
    try {
      request = AuthRequest.parse(call.unauthenticatedJson());
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The login is refused: " + e.getMessage());
    }
    Logins.Grant grant =
        request.method() == Method.TOKEN ? rescope(request, call) : logins.logIn(request, call);
    return reply(201, grant, request.method(), call);
  }

  /** A user has one project, so the token that it has is the only one that it can get. */
  private Logins.Grant rescope(AuthRequest request, ApiCall call) {
    TokenSession session = router.sessionOf(request.secret(), call.trace());
    logins.requireOwnProject(request, session.caller());
    return new Logins.Grant(new Token(request.secret()), session);
  }

  private Reply validate(ApiCall call) {
    Caller asker = router.callerOf(call);
    Token subject = subjectOf(call);
    TokenSession session;
    try {
      session = tokens.validate(subject).orElseThrow(KeystoneRoutes::noSuchToken);
    } catch (Suspended suspended) {
      requireMayAsk(asker, suspended.user());
      // A 401 would be about the service that asks.
      throw Refusal.notFound(suspended.reason());
    }
    Caller caller = session.caller();
    requireMayAsk(asker, caller.userName());
    if (caller.isRestricted()) {
      // Swift would grant it whatever an ACL grants to its user's name.
      throw Refusal.notFound("The token is limited to a role, which only Gatehouse can apply");
    }
    Method method =
        caller.secondaryPassword() == null ? Method.PASSWORD : Method.APPLICATION_CREDENTIAL;
    return reply(200, new Logins.Grant(subject, session), method, call);
  }

  private Reply revoke(ApiCall call) {
    Caller asker = router.callerOf(call);
    Token subject = subjectOf(call);
    UserName owner = tokens.ownerOf(subject).orElseThrow(KeystoneRoutes::noSuchToken);
    requireMayAsk(asker, owner);
    call.trace().setAccount(RequestTrace.AccountRef.named(owner.account()));
    call.trace().addDetail("target", owner.toString());
    tokens.revoke(subject);
    return Reply.empty(204);
  }

  private Reply reply(int status, Logins.Grant grant, Method method, ApiCall call) {
    ObjectNode token = bodies.describe(grant.session(), method.word());
    if (!requireNonNullElse(call.request().getQueryString(), "").contains("nocatalog")) {
      bodies.addCatalog(token, grant.session().caller(), call.applicationUrl(), router.url(call));
    }
    return Reply.json(status, Json.object().set("token", token))
        .with(SUBJECT, grant.token().text());
  }

  private static void requireMayAsk(Caller asker, UserName owner) {
    if (!asker.userName().equals(owner) && !S3Tokens.isService(asker)) {
      throw Refusal.forbidden("Only a reseller admin may validate or revoke another user's token");
    }
  }

  private static Token subjectOf(ApiCall call) {
    return new Token(
        call.header(SUBJECT)
            .orElseThrow(() -> Refusal.badRequest("Send the token in question in " + SUBJECT)));
  }

  private static Refusal noSuchToken() {
    return Refusal.notFound("No such token");
  }
}
