package dev.gatehouse.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.text.Text;
import dev.gatehouse.testkit.Http;

/** Sets up accounts and users as the super admin. */
record Admin(Http http) {
  static final String KEY = "super-key";

  Http.Request request(String method, String path) {
    return http.request(method, "/auth/v2/" + path).admin(".super_admin", KEY);
  }

  /**
   * Adds the user, with the key {@code pw}, to an account whose id is {@code AUTH_<account>}, and
   * logs it in.
   */
  String addUser(String account, String user, boolean admin) {
    assertThat(request("PUT", account).header("X-Account-Suffix", account).send().status())
        .isIn(201, 202);
    request("PUT", account + "/" + Text.percentEncode(user))
        .header("X-Auth-User-Key", "pw")
        .header("X-Auth-User-Admin", String.valueOf(admin))
        .send()
        .expect(201);
    return http.token(account + ":" + user, "pw");
  }
}
