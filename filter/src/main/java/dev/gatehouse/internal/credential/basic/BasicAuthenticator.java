package dev.gatehouse.internal.credential.basic;

import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.credential.Authenticator;
import dev.gatehouse.internal.credential.browser.CrossOrigin;
import dev.gatehouse.internal.credential.browser.Navigation;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Journal;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * A password or an app password in {@code Authorization: Basic}. The name is {@code account/user},
 * because a colon would end it.
 */
public final class BasicAuthenticator implements Authenticator {
  private static final Verdict FOREIGN =
      new Foreign("For Basic authentication, send account/user as the name, with a slash");
  private static final Verdict WRONG = new Refused(401, "Wrong user or password");
  private static final Verdict FORGED =
      new Refused(403, "A page of another origin cannot use Basic authentication for this request");
  private static final Verdict SUPER_ADMIN =
      new Refused(401, "The super admin cannot use Basic authentication here");

  private final Users users;
  private final PasswordVerifier passwords;
  private final Journal journal;
  private final Proxies proxies;
  private final TrustedCache<LoginName, Caller> callers;

  public BasicAuthenticator(
      Users users, PasswordVerifier passwords, Journal journal, Proxies proxies) {
    this.users = users;
    this.passwords = passwords;
    this.journal = journal;
    this.proxies = proxies;
    this.callers = journal.newCache();
  }

  @Override
  public String name() {
    return "basic";
  }

  @Override
  public Verdict verify(HttpServletRequest request) {
    BooleanSupplier offered = () -> !isFromBrowser(request);
    request.setAttribute(Attributes.OFFER_BASIC, offered);
    BasicCredentials sent = BasicCredentials.of(request);
    if (sent == null) {
      return NotMine.INSTANCE;
    }
    int slash = sent.name().indexOf('/');
    if (slash < 0) {
      return FOREIGN;
    }
    // A browser that once knew the password resends it, and SameSite does not apply.
    if (CrossOrigin.isForged(request)) {
      return FORGED;
    }
    UserName name = new UserName(sent.name().substring(0, slash), sent.name().substring(slash + 1));
    if (name.equals(UserName.SUPER_ADMIN)) {
      // The application would be handed the key with every request.
      return SUPER_ADMIN;
    }
    if (sent.password().isEmpty()) {
      // Some clients try this before they ask for the password. It is no guess.
      return WRONG;
    }
    // Also when warm: a right password that passed an exhausted throttle would answer a guess.
    return passwords
        .authenticate(name, List.of(sent.password()), RequestTrace.of(request, proxies))
        .flatMap(this::callerOf)
        .<Verdict>map(Verified::new)
        .orElse(WRONG);
  }

  /** A challenge would have it open a password dialog, also for an image or a script's request. */
  private static boolean isFromBrowser(HttpServletRequest request) {
    return Navigation.showsAnswer(request)
        || request.getHeader("Sec-Fetch-Site") != null
        || request.getHeader("Origin") != null
        || request.getHeader("Referer") != null;
  }

  /** Only the store knows the id of a user's account, so the caller is kept. */
  private Optional<Caller> callerOf(User user) {
    LoginName login = user.loginName();
    Stamped<Caller> cached = callers.peek(login);
    if (cached != null && cached.value().source().equals(Optional.of(user))) {
      return Optional.of(cached.value());
    }
    return callers.load(login, key -> load(user)).map(Stamped::value);
  }

  private Optional<Stamped<Caller>> load(User user) {
    CacheFreshness.Stamp stamp = journal.stamp(user.name().tag());
    return users.callerOf(user).map(caller -> new Stamped<>(caller, stamp));
  }
}
