package dev.gatehouse.internal.webadmin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.testkit.Http;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class UserScreenIT extends BrowserFixture {
  @Test
  void anAdminEndsOneSession() {
    String token = site.token(PLAIN);
    site.clock.advance(Duration.ofSeconds(1));
    new Http(site.url())
        .post("v1/users/" + PLAIN)
        .header("User-Agent", "<b>app</b>")
        .body("{\"password\": \"" + Site.KEY + "\"}")
        .send()
        .expect(200);
    List<String> ids = sessionIds();
    page.openAs(ADMIN, "#/accounts/acme/users/plain");
    page.expect(".user-session .badge", "JWT", "Token");
    page.expectText("127.0.0.1 <b>app</b>");

    page.click("End session " + ids.get(0));
    page.click("End session");
    page.expect(".user-session .badge", "JWT");
    assertThat(site.isLive(token)).isFalse();
    assertThat(sessionIds()).containsExactly(ids.get(1));
  }

  @Test
  void anAdminFindsWhoHasNotLoggedInForNinetyDays() {
    site.addUser("acme", "busy");
    site.addUser("acme", "left");
    site.token("acme:left");
    site.clock.advance(Duration.ofDays(91));
    site.token("acme:busy");
    page.openAs(ADMIN, "");
    page.expectRows("admin", "busy", "left", "plain");

    page.field("Show").sendKeys("Idle for 90");
    page.expectRows("left", "plain");
    assertThat(page.texts(".row .last-login").get(0)).containsPattern("Last login: .*\\d{4}");
    assertThat(page.texts(".row .last-login").get(1)).isEqualTo("Last login: never");

    page.type("Search users", "left");
    page.expectRows("left");
    assertThat(page.driver().getCurrentUrl()).contains("idle=90");
  }

  @Test
  void aPlainUsersHomeShowsItsRolesAndNothingThatItWouldBeRefused() {
    site.admin("PUT", "acme", ".roles", "auditor").body("{\"members\": [\"plain\"]}").send();
    page.openAs(PLAIN, "");
    page.expectHeading("plain");
    page.expect(".held-roles li", "auditor (on request)");
    page.expect(".user-session .badge", "Token");

    assertThat(page.texts("main a")).isEmpty();
    assertThat(page.texts("h2")).doesNotContain("Admin level", "Delete user");
    assertThat(page.texts("pre").get(0)).endsWith("swift list YOUR_CONTAINER");
  }

  @Test
  void onlyTheSuperAdminIsOfferedToReplaceADirectorysPassword() {
    String user = "{\"auth\": \"%s\", \"groups\": []}".formatted(PasswordHasher.inDirectory("1"));
    site.put("acme", "dora", "application/json", user);
    page.openAs(ADMIN, "#/accounts/acme/users/dora");
    page.expectText("This password is in the LDAP directory");
    assertThat(page.texts("main button")).doesNotContain("Change password", "New link");

    page.click("Sign out");
    page.openAs(SUPER_ADMIN, "#/accounts/acme/users/dora");
    page.expectHeading("dora");
    assertThat(page.texts("main button")).contains("Change password", "New link");
  }

  private List<String> sessionIds() {
    return site.read("acme", "plain", ".sessions").findValuesAsText("id");
  }
}
