package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.http.StoreFailures;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.monitor.Monitor;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Browser sign-in as the pipeline and the servlet API's own methods use it. */
public record ServletSignIn(
    PasswordSignIn passwords,
    BrowserSessions sessions,
    SignInAddresses addresses,
    Monitor monitor) {

  /** Returns the way to the sign-in page and back, unless the client should get a 401. */
  public Optional<Reply> redirect(HttpServletRequest request) {
    return addresses.hasPage() && Navigation.is(request)
        ? Optional.of(Reply.seeOther(addresses.page(ReturnAddress.of(request), request)))
        : Optional.empty();
  }

  /** Does {@link HttpServletRequest#login}. */
  public void login(
      String username, String password, HttpServletRequest request, HttpServletResponse response)
      throws ServletException {
    audited(
        "request.login",
        request,
        response,
        trace -> {
          User user = passwords.verify(username, password, request, trace);
          sessions.start(user, List.of(SignIn.PASSWORD), request, response);
        });
  }

  /** Does {@link HttpServletRequest#logout} for a request that has a session. */
  public void logout(HttpServletRequest request, HttpServletResponse response)
      throws ServletException {
    audited(
        "request.logout",
        request,
        response,
        trace -> {
          trace.setEvent(AuditEvent.CHANGE);
          response.addHeader("Set-Cookie", sessions.end(request));
        });
  }

  /** Gives the step a trace and an audit line of its own, beside those of the request. */
  private void audited(
      String name,
      HttpServletRequest request,
      HttpServletResponse response,
      Consumer<RequestTrace> step)
      throws ServletException {
    Object outer = request.getAttribute(Attributes.TRACE);
    request.removeAttribute(Attributes.TRACE);
    try {
      RequestTrace trace = monitor.trace(request);
      trace.setRoute(name);
      step.accept(trace);
      monitor.answering(request, response, 200, null);
    } catch (Refusal | StoreException e) {
      Refusal refusal =
          e instanceof StoreException failure ? new StoreFailures().explain(failure) : (Refusal) e;
      monitor.answering(request, response, refusal.status(), refusal.reason());
      throw new ServletException(refusal.reason());
    } finally {
      request.setAttribute(Attributes.TRACE, outer);
    }
  }
}
