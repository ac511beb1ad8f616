package dev.gatehouse.internal.admin;

import dev.gatehouse.internal.Refusal;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.directory.Actor;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.directory.UserName;
import dev.gatehouse.internal.http.Call;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.scheme.Scheme;
import dev.gatehouse.internal.scheme.TokenScheme;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Adds routes whose handler runs only for a caller that has proved who it is. */
final class AdminRouter {
  /** Answers for a known caller. The directory checks its rights. */
  interface Handler {
    Reply handle(Actor actor, Call call) throws IOException;
  }

  private final Router router;
  private final Directory directory;
  private final Scheme tokens;

  AdminRouter(Router router, Directory directory, Config config) {
    this.router = router;
    this.directory = directory;
    this.tokens = new TokenScheme(config, directory.tokens());
  }

  void add(String method, String pattern, Handler handler) {
    router.add(method, pattern, call -> handler.handle(identify(call), call));
  }

  private Actor identify(Call call) {
    Optional<String> name = call.header("X-Auth-Admin-User");
    return name.isPresent() ? byKey(name.get(), call) : byToken(call);
  }

  private Actor byKey(String claimed, Call call) {
    Optional<UserName> name =
        claimed.equals(UserName.SUPER_ADMIN.user())
            ? Optional.of(UserName.SUPER_ADMIN)
            : UserName.parse(claimed);
    return name.flatMap(
            user ->
                call.header("X-Auth-Admin-Key")
                    .flatMap(key -> directory.users().authenticate(user, List.of(key))))
        .map(user -> new Actor(user.name(), user.rank(), user))
        .orElseThrow(() -> Refusal.forbidden("Wrong admin user or key"));
  }

  private Actor byToken(Call call) {
    Scheme.Verdict verdict = tokens.verify(call.request());
    if (verdict instanceof Scheme.Verified verified) {
      return new Actor(verified.caller().userName(), verified.caller().rank(), null);
    }
    throw verdict instanceof Scheme.Refused refused
        ? new Refusal(refused.status(), refused.reason())
        : Refusal.unauthorized("Send X-Auth-Admin-User and X-Auth-Admin-Key, or X-Auth-Token");
  }
}
