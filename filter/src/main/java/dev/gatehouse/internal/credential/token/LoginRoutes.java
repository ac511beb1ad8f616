package dev.gatehouse.internal.credential.token;

import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.Services;
import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.GroupsHeader;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Text;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The routes that every node with a store has: logging in, and validating a token. */
public record LoginRoutes(
    Config config, Logins logins, Tokens tokens, Accounts accounts, Clock clock) implements Routes {
  private static final Pattern SECONDS = Pattern.compile("\\+?0*([1-9][0-9]*)");

  @Override
  public void addTo(Router router) {
    router.add("GET", "v1.0", this::logIn);
    router.add("GET", "auth", this::logIn);
    router.add("GET", "v1/{account}/auth", this::logInToAccount);
    router.add("GET", "v2/.token/{token}", this::validate);
  }

  private Reply logIn(ApiCall call) {
    call.trace().setEvent(AuditEvent.LOGIN);
    return logIn(call, claimedName(call).flatMap(UserName::parse).orElseThrow(LoginRoutes::noName));
  }

  private Reply logInToAccount(ApiCall call) {
    call.trace().setEvent(AuditEvent.LOGIN);
    String account = call.param("account");
    String claimed = claimedName(call).orElseThrow(LoginRoutes::noName);
    call.trace().noteTypedName(claimed);
    UserName name = UserName.parse(claimed).orElse(new UserName(account, claimed));
    if (!name.account().equals(account)) {
      throw Refusal.unauthorized("The user is not in the account that the path names");
    }
    return logIn(call, name);
  }

  private Reply logIn(ApiCall call, UserName name) {
    boolean replace = call.flag("X-Auth-New-Token");
    Logins.Grant grant =
        logins
            .logIn(
                name,
                candidatePasswords(call),
                SecondProof.codeIn(call),
                call.trace(),
                lifetime(call),
                replace)
            .orElseThrow(() -> Refusal.unauthorized("Wrong user or password"));
    Caller caller = grant.session().caller();
    caller.addDetailsTo(call.trace());
    String account = caller.account();
    Services services = accounts.servicesOf(account, call.applicationUrl());
    return Reply.json(services.toJson())
        .with("X-Auth-Token", grant.token().text())
        .with("X-Storage-Token", grant.token().text())
        .with("X-Auth-Token-Expires", secondsLeft(grant.session()))
        .with("X-Storage-Url", services.storageUrl());
  }

  private Reply validate(ApiCall call) {
    TokenSession session;
    try {
      session =
          tokens
              .validate(Token.parse(call.param("token"), config))
              .orElseThrow(() -> Refusal.notFound("No such token"));
    } catch (Suspended suspended) {
      // Those who ask take any other status for a failure of this server.
      throw Refusal.notFound(suspended.reason());
    }
    if (session.caller().isRestricted()) {
      // Whoever asks here decides by groups, and knows nothing of roles.
      throw Refusal.notFound(
          "The token is limited to a role, which only a node with the store can apply");
    }
    return Reply.empty(204)
        .with("X-Auth-TTL", secondsLeft(session))
        .with("X-Auth-Groups", GroupsHeader.of(session.caller()));
  }

  private static Optional<String> claimedName(ApiCall call) {
    return call.header("X-Auth-User")
        .map(Text::percentDecodeOrKeep)
        .or(() -> call.header("X-Storage-User"));
  }

  /** Some clients send a {@code %41} unencoded, so the literal password is tried too. */
  private static List<String> candidatePasswords(ApiCall call) {
    return call.header("X-Auth-Key")
        .map(sent -> Stream.of(Text.percentDecodeOrKeep(sent), sent).distinct().toList())
        .or(() -> call.header("X-Storage-Pass").map(List::of))
        .orElseThrow(() -> Refusal.unauthorized("Send the password in X-Auth-Key"));
  }

  private Duration lifetime(ApiCall call) {
    return call.header("X-Auth-Token-Lifetime")
        .map(SECONDS::matcher)
        .filter(Matcher::matches)
        .map(number -> new BigInteger(number.group(1)))
        .map(asked -> asked.min(BigInteger.valueOf(config.maxTokenLife().toSeconds())))
        .map(seconds -> Duration.ofSeconds(seconds.longValue()))
        .orElse(config.duration(Setting.TOKEN_LIFE));
  }

  private String secondsLeft(TokenSession session) {
    return Long.toString(Math.max(0, session.expires() - clock.millis()) / 1000);
  }

  private static Refusal noName() {
    return Refusal.unauthorized("Send account:user in X-Auth-User");
  }
}
