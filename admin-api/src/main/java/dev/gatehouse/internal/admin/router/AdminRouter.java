package dev.gatehouse.internal.admin.router;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.secondfactor.CodeVerifier;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.credential.Authenticator;
import dev.gatehouse.internal.credential.token.TokenAuthenticator;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Adds routes whose handler runs only for a caller that has proved who it is. */
public final class AdminRouter {
  /** Answers for an authenticated user. The operation checks its rights. */
  public interface Handler {
    Reply handle(Actor actor, ApiCall call) throws IOException;
  }

  /** Answers a user that asks for something of its own. */
  public interface CallerHandler {
    Reply handle(Actor actor, Caller caller, ApiCall call, ObjectNode body);
  }

  private final ChangeQuota quota = new ChangeQuota();
  private final Router router;
  private final Users users;
  private final PasswordVerifier verifier;
  private final Tokens tokens;
  private final TokenAuthenticator authenticator;

  public AdminRouter(
      Router router,
      Users users,
      PasswordVerifier verifier,
      Tokens tokens,
      TokenAuthenticator authenticator) {
    this.router = router;
    this.users = users;
    this.verifier = verifier;
    this.tokens = tokens;
    this.authenticator = authenticator;
  }

  /** Adds a route that refuses any {@link Input} but those given. All but a GET are changes. */
  public void add(String method, String pattern, Handler handler, Input... inputs) {
    Handler checked = method.equals("GET") ? reading(handler, inputs) : change(handler, inputs);
    router.add(method, pattern, call -> checked.handle(actorOf(call), call));
  }

  /** Adds a POST route that changes nothing. */
  public void addQuery(String pattern, Handler handler) {
    Handler checked = reading(handler, Input.BODY);
    router.add("POST", pattern, call -> checked.handle(actorOf(call), call));
  }

  /** Returns the handler with the checks that every change passes. */
  public Handler change(Handler handler, Input... inputs) {
    Handler checked = reading(handler, inputs);
    return (actor, call) -> quota.run(checked, actor, call);
  }

  private static Handler reading(Handler handler, Input... inputs) {
    return (actor, call) -> {
      Input.refuseUndeclared(call, inputs);
      return handler.handle(actor, call);
    };
  }

  /** Issuing a credential takes no lease, so the caller is checked again once its body is in. */
  public void addForCaller(String method, String pattern, CallerHandler handler) {
    router.add(
        method,
        pattern,
        call -> {
          Caller caller = callerOf(call);
          Input.refuseUndeclared(call, Input.BODY);
          ObjectNode body = call.json();
          Actor actor =
              caller.token().isPresent()
                  ? tokens.actorOf(caller)
                  : verifier.actorOf(caller.source().orElseThrow());
          actor.recheck().run();
          return handler.handle(actor, caller, call, body);
        });
  }

  public Actor actorOf(ApiCall call) {
    return byPassword(call).map(verifier::actorOf).orElseGet(() -> tokens.actorOf(byToken(call)));
  }

  private Caller callerOf(ApiCall call) {
    return byPassword(call)
        .map(user -> users.callerOf(user).orElseThrow(AdminRouter::wrongPassword))
        .orElseGet(() -> byToken(call));
  }

  /** Returns a user that has shown its password, and may lack a second factor that it needs. */
  public User byFirstFactor(ApiCall call) {
    return byHeaders(call, (name, sent) -> verifier.verifyFirstFactor(name, sent, call.trace()))
        .orElseThrow(() -> Refusal.unauthorized("Send X-Auth-Admin-User and X-Auth-Admin-Key"));
  }

  private Optional<User> byPassword(ApiCall call) {
    SecondProof proof = new SecondProof(SecondProof.codeIn(call).code(), () -> tokenUser(call));
    try {
      return byHeaders(
          call, (name, sent) -> verifier.authenticate(name, sent, proof, call.trace()));
    } catch (CodeVerifier.WrongCode wrong) {
      // As for a wrong password, since a 401 tells clients that their token has ended.
      throw Refusal.forbidden(wrong.reason());
    }
  }

  private Optional<User> tokenUser(ApiCall call) {
    return authenticator.verify(call.request()) instanceof Authenticator.Verified verified
        ? verified.caller().source()
        : Optional.empty();
  }

  /** Returns nothing if the request names no admin user, and refuses a wrong password. */
  private static Optional<User> byHeaders(
      ApiCall call, BiFunction<UserName, List<String>, Optional<User>> verify) {
    return call.header("X-Auth-Admin-User")
        .map(
            claimed ->
                (claimed.equals(UserName.SUPER_ADMIN.user())
                        ? Optional.of(UserName.SUPER_ADMIN)
                        : UserName.parse(claimed))
                    .flatMap(
                        name ->
                            call.header("X-Auth-Admin-Key")
                                .flatMap(sent -> verify.apply(name, List.of(sent))))
                    .orElseThrow(AdminRouter::wrongPassword));
  }

  /** Only tokens are tried, and {@link Actor#of} refuses one that is limited to a role. */
  private Caller byToken(ApiCall call) {
    Authenticator.Verdict verdict = authenticator.verify(call.request());
    if (verdict instanceof Authenticator.Verified verified) {
      call.trace().setCredential(authenticator.name(), verified.caller().getName());
      verified.caller().addDetailsTo(call.trace());
      return verified.caller();
    }
    throw verdict instanceof Authenticator.Refused refused
        ? new Refusal(refused.status(), refused.reason())
        : Refusal.unauthorized("Send X-Auth-Admin-User and X-Auth-Admin-Key, or X-Auth-Token");
  }

  private static Refusal wrongPassword() {
    return Refusal.forbidden("Wrong admin user or password");
  }
}
