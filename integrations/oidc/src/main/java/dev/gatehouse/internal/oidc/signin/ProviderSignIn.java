package dev.gatehouse.internal.oidc.signin;

import dev.gatehouse.internal.accounts.provider.ExternalUsers;
import dev.gatehouse.internal.accounts.provider.Person;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.browser.SignIn;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.internal.throttle.LookupLimit;
import java.net.URI;
import java.time.Clock;
import java.util.List;

/** The two ends of a sign-in: the way to the provider, and from its answer to a user. */
public record ProviderSignIn(
    Config config, Providers providers, CodeFlow flow, ExternalUsers users, Clock clock) {

  /** Returns an account's providers for people. An account that does not exist has none. */
  List<Provider> providersOf(String account) {
    return providers.of(account).stream().filter(each -> each.settings().signIn() != null).toList();
  }

  Reply sendTo(Provider provider, Destination destination, ApiCall call) {
    Attempt attempt = Attempt.start(destination, clock.instant());
    URI url = flow.authorizationUrl(provider, attempt, callbackOf(provider, call));
    return Reply.seeOther(url.toASCIIString())
        .withCookies(List.of(attempt.setCookie(call.request())));
  }

  /** Returns the user for whom the provider vouches, or throws a {@link Refusal}. */
  User finish(Attempt attempt, ApiCall call) {
    String state = call.query("state").orElse("");
    Provider provider =
        providersOf(call.param("account")).stream()
            .filter(each -> each.name().equals(call.param("provider")))
            .filter(each -> attempt.isAnsweredBy(state, each, clock.instant()))
            .findAny()
            .orElseThrow(ProviderSignIn::notStartedHere);
    // Anyone can start an attempt and make up its code, and each code costs a call.
    LookupLimit.charge();
    RequestTrace trace = call.trace();
    trace.setEvent(AuditEvent.LOGIN);
    trace.setCredential(SignIn.PROVIDER, null);
    trace.setAccount(RequestTrace.AccountRef.named(provider.account()));
    trace.addDetail("provider", provider.name());
    Person person =
        Person.of(provider, flow.claims(provider, attempt, callbackOf(provider, call), call));
    trace.addDetail("subject", person.subject());
    User user = users.signIn(provider, person, trace);
    trace.setCredential(SignIn.PROVIDER, user.toString());
    return user;
  }

  static Refusal notStartedHere() {
    return Refusal.badRequest(
        "This sign-in has expired, or was not the last that this browser started; sign in again");
  }

  /** Each provider has its own, so that one cannot have another's code sent to it (RFC 9700). */
  private URI callbackOf(Provider provider, ApiCall call) {
    return URI.create(
        call.applicationUrl() + config.authPrefix() + routeOf(provider.account(), provider.name()));
  }

  static String routeOf(String account, String provider) {
    return "sso/" + Text.percentEncode(account) + "/" + Text.percentEncode(provider);
  }
}
