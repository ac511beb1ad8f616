package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;

/**
 * The step from a password to its user, for the form and for {@code request.login} alike. It starts
 * no session.
 */
public record PasswordSignIn(Config config, PasswordVerifier passwords) {
  /** Returns the user, or throws a {@link Refusal}. A bare name is in {@code default_account}. */
  User verify(String username, String password, HttpServletRequest request, RequestTrace trace) {
    return passwords
        .authenticate(claimedName(username, password, request, trace), List.of(password), trace)
        .orElseThrow(PasswordSignIn::wrong);
  }

  /** Like {@link #verify}, for a user that goes on to {@link SecondStep}. */
  User verifyFirstFactor(
      String username, String password, HttpServletRequest request, RequestTrace trace) {
    return passwords
        .verifyFirstFactor(
            claimedName(username, password, request, trace), List.of(password), trace)
        .orElseThrow(PasswordSignIn::wrong);
  }

  private static Refusal wrong() {
    return Refusal.unauthorized("Wrong user or password");
  }

  private UserName claimedName(
      String username, String password, HttpServletRequest request, RequestTrace trace) {
    trace.setEvent(AuditEvent.LOGIN);
    // Or another site could sign its visitors in as a user of its own, and read what they save.
    CrossOrigin.refuse(request);
    if (username.isEmpty() || password.isEmpty()) {
      throw Refusal.unauthorized("Enter your user name and password");
    }
    if (username.contains("/") && !username.contains(":")) {
      // Basic authentication's spelling. No name has a slash.
      throw Refusal.unauthorized("Write the user as account:user, with a colon");
    }
    trace.noteTypedName(username);
    return UserName.parse(username)
        .orElse(new UserName(config.text(Setting.DEFAULT_ACCOUNT), username));
  }
}
