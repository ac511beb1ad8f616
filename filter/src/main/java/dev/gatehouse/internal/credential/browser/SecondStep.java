package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.accounts.secondfactor.CodeVerifier;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.credential.totp.SecondFactors;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.http.StoreFailures;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.store.StoreException;
import java.util.List;
import java.util.Optional;

/**
 * The end of every sign-in on a page. A user that has a second factor is first asked for a code,
 * and one that must have one sets it up. Until then the browser gets no cookie.
 */
public final class SecondStep implements Routes {
  static final String ROUTE = "second-factor";

  private final PasswordVerifier passwords;
  private final CodeVerifier codes;
  private final SecondFactors factors;
  private final StepTickets tickets;
  private final BrowserSessions sessions;
  private final SecondStepPages pages;
  private final StoreFailures failures = new StoreFailures();

  public SecondStep(
      PasswordVerifier passwords,
      CodeVerifier codes,
      SecondFactors factors,
      StepTickets tickets,
      BrowserSessions sessions,
      SecondStepPages pages) {
    this.passwords = passwords;
    this.codes = codes;
    this.factors = factors;
    this.tickets = tickets;
    this.sessions = sessions;
    this.pages = pages;
  }

  @Override
  public void addTo(Router router) {
    router.add("POST", ROUTE, this::submit);
  }

  /**
   * Signs in a user that has given its first proof, or shows the page that asks for more.
   *
   * @param method see {@link SignIn#methods}
   */
  public Reply after(ApiCall call, User user, String method, String next) {
    if (!factors.users().needsSecondFactor(user)) {
      String cookie = start(call, user, List.of(method));
      return pages.goOn(call.request(), next).withCookies(List.of(cookie));
    }
    Totp proposed = user.needsCode() ? null : factors.propose(user);
    return pages
        .askForCode(call.request(), tickets.issue(user, method, proposed), next, null)
        .insteadOf(new Suspended.ForSecondFactor(user));
  }

  private Reply submit(ApiCall call) {
    call.trace().setEvent(AuditEvent.LOGIN);
    CrossOrigin.refuse(call.request());
    PostedForm form = new PostedForm(call);
    String next = form.get("next");
    Optional<StepTickets.Ticket> ticket = tickets.open(form.get("ticket"));
    if (ticket.isEmpty()) {
      return pages.startAgain(call.request(), next);
    }
    try {
      return finish(call, ticket.get(), form.get("code"), next);
    } catch (Refusal refusal) {
      return pages.askForCode(call.request(), ticket.get(), next, refusal);
    } catch (StoreException e) {
      return pages.askForCode(call.request(), ticket.get(), next, failures.explain(e));
    }
  }

  private Reply finish(ApiCall call, StepTickets.Ticket ticket, String code, String next) {
    Optional<User> unchanged = factors.users().read(ticket.user()).filter(ticket::isFor);
    if (unchanged.isEmpty()) {
      return pages.startAgain(call.request(), next);
    }
    User user = unchanged.get();
    call.trace().setCredential("key", user.name().toString());
    factors.users().refuseIfSuspended(user);
    List<String> methods = List.of(ticket.method(), SignIn.CODE);
    Totp proposed = ticket.proposed();
    if (proposed == null) {
      codes.verify(user, code, call.trace());
      String cookie = start(call, user, methods);
      return pages.goOn(call.request(), next).withCookies(List.of(cookie));
    }
    SecondFactors.Enrolled enrolled = factors.enrol(user, proposed, code);
    call.trace().addDetail("second_factor", "enrolled");
    String cookie = start(call, enrolled.user(), methods);
    return pages
        .showRecoveryCodes(call.request(), enrolled.recoveryCodes(), next)
        .withCookies(List.of(cookie));
  }

  private String start(ApiCall call, User user, List<String> methods) {
    String cookie = sessions.start(user, methods, call.request());
    passwords.noteLogin(user);
    return cookie;
  }
}
