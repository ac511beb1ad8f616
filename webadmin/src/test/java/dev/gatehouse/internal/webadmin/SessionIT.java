package dev.gatehouse.internal.webadmin;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionIT extends BrowserFixture {
  @ParameterizedTest
  @CsvSource({
    SUPER_ADMIN + ", Accounts, Accounts|Access checker|Share|Signing keys, New account",
    RESELLER + ", Accounts, Accounts|Access checker|Share, New account",
    ADMIN + ", acme, Account|Access checker|Share, Invite user|New user",
    PLAIN
        + ", plain, Share, Change password|Set up second factor|New app password|New access key|New SSH key|Log out everywhere",
  })
  void eachAdminLevelSeesOnlyWhatItMayDo(String user, String home, String links, String buttons) {
    page.openAs(user, "");

    page.expectHeading(home);
    assertThat(String.join("|", page.texts("#bar nav a"))).isEqualTo(links);
    assertThat(String.join("|", page.texts("main button:not(.small)"))).isEqualTo(buttons);
  }

  @Test
  void aLinkToWhatIsForbiddenOrMissingSaysSo() {
    page.openAs(ADMIN, "#/accounts/ops");
    page.expectHeading("Not allowed");
    page.expectText("Only an admin of this account");

    for (String link : List.of("#/nowhere", "#/accounts/acme/users/%", "#/accounts/..")) {
      page.click("Go to the start");
      page.expectHeading("acme");
      page.open(link);
      page.expectHeading("Not found");
    }
  }

  @Test
  void aFailedSignInSaysWhyAndCanBeRepeated() {
    page.open("");
    page.click("Sign in");
    page.expectErrorAt("User", "Fill this in");
    page.signIn("admin", Site.KEY);
    page.expectErrorAt("User", "account:user");
    page.signIn(ADMIN + " ", Site.KEY);
    page.expectErrorAt("User", "a space at one end");
    page.signIn(ADMIN, " " + Site.KEY);
    page.expectErrorAt("Password", "a space at one end");
    page.signIn(ADMIN, "wrong");
    page.expectErrorAt("Password", "Wrong user or password");

    site.watched.stop();
    page.signIn(ADMIN, Site.KEY);
    page.expect(".banner", "The auth store cannot answer; try again");
    site.watched.heal();
    page.click("Sign in");
    page.expectHeading("acme");
  }

  @Test
  void onlyTheTabKeepsTheTokenAndSigningOutSparesOtherClients() {
    String password = "a key to look for";
    site.admin("PUT", "acme", "plain").header("X-Auth-User-Key", password).send().expect(201);
    String token = site.logIn(PLAIN, password).header("X-Auth-Token");
    page.open("");
    page.signIn(PLAIN, password);
    page.expectHeading("plain");
    page.driver().navigate().refresh();
    page.expectHeading("plain");

    assertThat(script("JSON.stringify(sessionStorage)")).contains(token).doesNotContain(password);
    assertThat(script("JSON.stringify(localStorage) + document.cookie")).isEqualTo("{}");
    assertThat(script("JSON.stringify(performance.getEntries())")).doesNotContain(token);

    page.click("Sign out");
    page.expectHeading("Sign in");
    assertThat(script("JSON.stringify(sessionStorage)")).isEqualTo("{}");
    assertThat(site.isLive(token)).isTrue();
  }

  @Test
  void anEndedSessionLeadsBackToTheSameScreen() {
    page.openAs(ADMIN, "");
    page.expectRows("admin", "plain");
    site.clock.advance(Duration.ofDays(2));

    page.click("plain");
    page.expectText("Your session has ended");
    page.signIn(ADMIN, Site.KEY);
    page.expectHeading("plain");
  }

  @ParameterizedTest
  @ValueSource(strings = {RESELLER, ADMIN, PLAIN})
  void aUserChangesItsOwnPasswordAndLogsOutEverywhere(String user) {
    String[] name = user.split(":", 2);
    List<String> groups = site.groups(name[0], name[1]);
    String newPassword = "nøkkel %41 田";
    page.openAs(user, "");
    page.click(user);

    changeOwnPassword("wrong", newPassword);
    page.expectErrorAt("Current password", "Wrong");
    page.click("Cancel");
    changeOwnPassword(Site.KEY, newPassword);
    page.expectText("Changed the password");
    site.logIn(user, Site.KEY).expect(401);
    assertThat(site.groups(name[0], name[1])).isEqualTo(groups);

    changeOwnPassword(newPassword, Site.KEY);
    page.expect("dialog");
    page.click("Log out everywhere");
    page.expect("h2", "Log out everywhere?");
    String token = site.token(user);
    page.click("Log out everywhere");
    page.expectText("You are logged out everywhere");
    assertThat(site.isLive(token)).isFalse();
  }

  private void changeOwnPassword(String current, String next) {
    page.click("Change password");
    page.type("Current password", current);
    page.type("New password", next);
    page.click("Change password");
  }

  private String script(String expression) {
    return (String) page.driver().executeScript("return " + expression);
  }
}
