package dev.gatehouse.internal.oidc.signin;

import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.browser.BrowserSessions;
import dev.gatehouse.internal.credential.browser.CrossOrigin;
import dev.gatehouse.internal.credential.browser.PostedForm;
import dev.gatehouse.internal.credential.browser.SignIn;
import dev.gatehouse.internal.credential.browser.SignInAddresses;
import dev.gatehouse.internal.credential.browser.SignInPages;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.http.StoreFailures;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.internal.text.UnicodeForms;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code sso} asks for the account, and the provider sends the browser back to a path below it. */
public final class SingleSignOnRoutes implements Routes {
  private static final String CALLBACK = "sso/{account}/{provider}";

  private final ProviderSignIn signIn;
  private final BrowserSessions sessions;
  private final Users users;
  private final Tokens tokens;
  private final SignInAddresses addresses;
  private final ProviderPages pages;
  private final Duration tokenLifetime;
  private final StoreFailures failures = new StoreFailures();

  public SingleSignOnRoutes(
      Config config,
      ProviderSignIn signIn,
      BrowserSessions sessions,
      Users users,
      Tokens tokens,
      SignInAddresses addresses) {
    this.signIn = signIn;
    this.sessions = sessions;
    this.users = users;
    this.tokens = tokens;
    this.addresses = addresses;
    pages = new ProviderPages(new SignInPages(config, addresses), addresses);
    tokenLifetime = config.duration(Setting.TOKEN_LIFE);
  }

  @Override
  public void addTo(Router router) {
    addresses.offerSingleSignOn();
    router.add("GET", "sso", this::show);
    router.add("POST", "sso", this::start);
    router.add("GET", CALLBACK, this::comeBack);
    router.add("POST", CALLBACK, this::issueToken);
  }

  private Reply show(ApiCall call) {
    UnaryOperator<String> query = name -> call.query(name).orElse("");
    return pages.askForAccount(call.request(), query.apply("account"), Destination.of(query), null);
  }

  private Reply start(ApiCall call) {
    call.trace().setEvent(AuditEvent.ACCESS);
    PostedForm form = new PostedForm(call);
    Destination asked = Destination.of(form::get);
    Destination to =
        new Destination(asked.isAdminPage(), addresses.afterSignIn(asked.next(), call.request()));
    // People are used to typing account:user.
    String account = UnicodeForms.composed(form.get("account").split(":", 2)[0].strip());
    return orPage(call, account, to, () -> choose(call, account, form.get("provider"), to));
  }

  private Reply choose(ApiCall call, String account, String name, Destination to) {
    // Or another site could sign its visitors in through a provider of its own.
    CrossOrigin.refuse(call.request());
    requireOffered(to);
    List<Provider> choices =
        signIn.providersOf(account).stream()
            .filter(provider -> name.isEmpty() || provider.name().equals(name))
            .toList();
    return switch (choices.size()) {
      case 0 -> throw Refusal.notFound("No account of that name has single sign-on");
      case 1 -> signIn.sendTo(choices.get(0), to, call);
      default -> pages.askForProvider(call.request(), choices, to);
    };
  }

  private Reply comeBack(ApiCall call) {
    Optional<Attempt> attempt = Attempt.of(call.request());
    Destination to = attempt.map(Attempt::destination).orElse(Destination.UNKNOWN);
    return to.isAdminPage()
        ? handToAdminPage(call)
        : orPage(
            call,
            call.param("account"),
            to,
            () -> startSession(call, attempt.orElseThrow(ProviderSignIn::notStartedHere)));
  }

  private Reply startSession(ApiCall call, Attempt attempt) {
    HttpServletRequest request = call.request();
    requireOffered(attempt.destination());
    String cookie = sessions.start(signIn.finish(attempt, call), List.of(SignIn.PROVIDER), request);
    return Reply.seeOther(addresses.afterSignIn(attempt.destination().next(), request))
        .withCookies(List.of(cookie, Attempt.clearCookie(request)));
  }

  /** The page posts the answer back, so that its token is never in a URL or a cookie. */
  private Reply handToAdminPage(ApiCall call) {
    String answer =
        Stream.of("code", "state", "iss", "error")
            .flatMap(
                name ->
                    call.query(name).map(value -> name + "=" + Text.percentEncode(value)).stream())
            .collect(Collectors.joining("&"));
    String route = ProviderSignIn.routeOf(call.param("account"), call.param("provider"));
    return Reply.seeOther(addresses.route("#/" + route + "?" + answer, call.request()));
  }

  private Reply issueToken(ApiCall call) {
    call.trace().setEvent(AuditEvent.ACCESS);
    CrossOrigin.refuse(call.request());
    Attempt attempt =
        Attempt.of(call.request())
            .filter(found -> found.destination().isAdminPage())
            .orElseThrow(ProviderSignIn::notStartedHere);
    User user = signIn.finish(attempt, call);
    Stamped<User> current =
        users
            .find(user.name(), now -> Objects.equals(now.generation(), user.generation()))
            .orElseThrow(() -> Refusal.conflict("The user was changed meanwhile; sign in again"));
    String accountId =
        users.callerOf(user).flatMap(Caller::accountId).orElseThrow(Users::noSuchUser);
    Token token = tokens.mintForPassword(current, accountId, tokenLifetime, call.trace()).token();
    return Reply.json(
            Json.object()
                .put("user", user.toString())
                .put("token", token.text())
                .put("next", addresses.afterSignIn(attempt.destination().next(), call.request())))
        .withCookies(List.of(Attempt.clearCookie(call.request())));
  }

  private void requireOffered(Destination to) {
    if (!to.isAdminPage() && !addresses.hasPage()) {
      throw Refusal.notFound("Browser sign-in is off, because login_page is none");
    }
  }

  /** Shows a failure on the first page, from which the person can try again. */
  private Reply orPage(ApiCall call, String account, Destination to, Supplier<Reply> step) {
    try {
      return step.get();
    } catch (Refusal refusal) {
      return pages.askForAccount(call.request(), account, to, refusal);
    } catch (StoreException e) {
      return pages.askForAccount(call.request(), account, to, failures.explain(e));
    }
  }
}
