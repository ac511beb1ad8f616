package dev.gatehouse.internal.credential.jwt;

import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.credential.basic.BasicCredentials;
import dev.gatehouse.internal.credential.browser.PostedForm;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.LoginName;
import dev.gatehouse.internal.identity.SecondaryPassword;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.stream.Stream;

/** A user that has shown a password or an app password as an OAuth client's secret. */
record OAuthClient(User user) {
  static OAuthClient authenticate(ApiCall call, PostedForm form, PasswordVerifier verifier) {
    BasicCredentials basic = BasicCredentials.of(call.request());
    String id = form.get("client_id");
    List<String> secrets = List.of(form.get("client_secret"));
    if (basic != null) {
      if (!secrets.contains("") || !(id.isEmpty() || id.equals(decode(basic.name())))) {
        throw Refusal.badRequest(
            "Name the client by Basic authentication or in the body, not both");
      }
      id = decode(basic.name());
      // The standard has both parts form-encoded, which curl and others leave undone.
      secrets = Stream.of(decode(basic.password()), basic.password()).distinct().toList();
    }
    UserName name = UserName.parse(id).orElse(null);
    if (name == null || secrets.contains("")) {
      throw Refusal.unauthorized(
          "Send account:user as client_id and its password as client_secret;"
              + " in Basic authentication, write the colon as %3A");
    }
    if (name.equals(UserName.SUPER_ADMIN)) {
      throw Refusal.unauthorized("The super admin cannot be a client");
    }
    return verifier
        .authenticate(name, secrets, call.trace())
        .map(OAuthClient::new)
        .orElseThrow(OAuthClient::wrongSecret);
  }

  static Refusal wrongSecret() {
    return Refusal.unauthorized("Wrong client_id or client_secret");
  }

  /** Returns whether it may introspect and revoke the tokens of that login. */
  boolean mayAskAbout(LoginName login) {
    SecondaryPassword secondary = user.secondaryPassword();
    if (secondary != null && secondary.role() != null) {
      return login.equals(user.loginName());
    }
    return login.user().account().equals(user.name().account())
        || (user.adminLevel().isAtLeast(AdminLevel.RESELLER_ADMIN)
            && !login.user().equals(UserName.SUPER_ADMIN));
  }

  private static String decode(String text) {
    return Text.percentDecodeOrKeep(text.replace('+', ' '));
  }
}
