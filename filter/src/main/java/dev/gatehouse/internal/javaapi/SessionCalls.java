package dev.gatehouse.internal.javaapi;

import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.credential.browser.BrowserSessions;
import dev.gatehouse.internal.credential.browser.CrossOrigin;
import dev.gatehouse.internal.credential.browser.SignIn;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;

/** Signs in a user for whom the application vouches. */
public record SessionCalls(Users users, BrowserSessions sessions, CallAudit audit) {
  void start(UserName name, HttpServletRequest request, HttpServletResponse response) {
    refuseForged(name, request);
    audit.login(
        name,
        request,
        () -> {
          User user = users.manageable(Actor.APPLICATION, name);
          sessions.start(user, List.of(SignIn.APPLICATION), request, response);
        });
  }

  /** Another site could post a sign-up, and have the visitor work in its account. */
  void refuseForged(UserName name, HttpServletRequest request) {
    if (CrossOrigin.isForged(request)) {
      audit.login(name, request, () -> CrossOrigin.refuse(request));
    }
  }
}
