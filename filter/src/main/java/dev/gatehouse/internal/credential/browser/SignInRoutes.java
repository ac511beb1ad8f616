package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.http.StoreFailures;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.List;

/** {@code login} and {@code logout}: a page for GET, and what its form posts to. */
public final class SignInRoutes implements Routes {
  private final PasswordSignIn passwords;
  private final SecondStep secondStep;
  private final BrowserSessions sessions;
  private final SignInAddresses addresses;
  private final SignInPages pages;
  private final StoreFailures failures = new StoreFailures();

  public SignInRoutes(
      Config config,
      PasswordSignIn passwords,
      SecondStep secondStep,
      BrowserSessions sessions,
      SignInAddresses addresses) {
    this.passwords = passwords;
    this.secondStep = secondStep;
    this.sessions = sessions;
    this.addresses = addresses;
    pages = new SignInPages(config, addresses);
  }

  @Override
  public void addTo(Router router) {
    if (addresses.hasPage()) {
      router.add("GET", "login", this::showSignIn);
      router.add("POST", "login", this::signIn);
    }
    router.add("GET", "logout", call -> pages.signOut(call.request(), nextOf(call)));
    router.add("POST", "logout", this::signOut);
  }

  private Reply showSignIn(ApiCall call) {
    return addresses.hasOwnPage()
        ? Reply.seeOther(addresses.page(nextOf(call), call.request()))
        : pages.signIn(call.request(), "", nextOf(call), null);
  }

  private Reply signIn(ApiCall call) {
    call.trace().setEvent(AuditEvent.LOGIN);
    PostedForm form = new PostedForm(call);
    try {
      User user =
          passwords.verifyFirstFactor(
              form.get("username"), form.get("password"), call.request(), call.trace());
      return secondStep.after(call, user, SignIn.PASSWORD, form.get("next"));
    } catch (Refusal refusal) {
      return tryAgain(call, form, refusal);
    } catch (StoreException e) {
      return tryAgain(call, form, failures.explain(e));
    }
  }

  private Reply tryAgain(ApiCall call, PostedForm form, Refusal refusal) {
    HttpServletRequest request = call.request();
    if (!addresses.hasOwnPage()) {
      return pages.signIn(request, form.get("username"), form.get("next"), refusal);
    }
    String page = addresses.page(form.get("next"), request);
    return Reply.seeOther(page + (page.contains("?") ? "&" : "?") + "error=" + wordFor(refusal))
        .insteadOf(refusal);
  }

  /** A word and not the reason, so that no link can put a text of its own on the page. */
  private static String wordFor(Refusal refusal) {
    return switch (refusal.status()) {
      case 401 -> refusal instanceof Suspended ? "suspended" : "wrong";
      case 429 -> "throttled";
      default -> refusal.status() >= 500 ? "unavailable" : "refused";
    };
  }

  private Reply signOut(ApiCall call) {
    HttpServletRequest request = call.request();
    CrossOrigin.refuse(request);
    String next = new PostedForm(call).get("next");
    String cookie = sessions.end(request);
    if (call.trace().user() == null) {
      // Nothing has changed, and anyone could fill the audit log this way.
      call.trace().setEvent(AuditEvent.ACCESS);
    }
    HttpSession containers = request.getSession(false);
    if (containers != null) {
      // The browser's next user must not find what the application kept for this one.
      containers.invalidate();
    }
    return Reply.seeOther(addresses.afterSignOut(next, request)).withCookies(List.of(cookie));
  }

  private static String nextOf(ApiCall call) {
    return call.query("next").orElse("");
  }
}
