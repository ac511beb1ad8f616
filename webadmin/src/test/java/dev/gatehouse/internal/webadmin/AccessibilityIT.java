package dev.gatehouse.internal.webadmin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Acls;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.interactions.Actions;

/** Also leaves a picture of each screen in {@code target/screenshots}. */
class AccessibilityIT extends BrowserFixture {
  private static final String FAULTS =
      """
      return axe.run({preload: false}).then(({violations}) =>
          violations.flatMap(({id, nodes}) => nodes.map((node) => id + ': ' + node.html)));
      """;

  private static final String CUT_OFF_LINKS =
      """
      return [...document.querySelectorAll('nav a')]
          .filter((link) => link.getBoundingClientRect().right > arguments[0])
          .map((link) => link.textContent);
      """;

  @Test
  void everyScreenPassesAxeAndFitsAtBothWidthsInLightAndDark() throws IOException {
    site.addUser("acme", "backup-service");
    site.addUser("acme", "ci@acme.example", "Admin");
    site.addUser("acme", "operator", "Reseller-Admin");
    site.addUser("acme", "田中");
    site.addAccount("long".repeat(30));
    site.addNumberedUsers("ops", 28);
    site.showAcls(resource -> Acls.NONE.withRead(PLAIN));
    page.open("");
    loadAxe();

    page.signIn(ADMIN, "wrong");
    inspect("sign-in", "Wrong user or password");
    page.signIn(SUPER_ADMIN, Site.KEY);
    inspect("accounts", "New account");
    page.click("New account");
    inspect("new-account", "Id suffix");
    page.click("Cancel");
    page.click("long".repeat(30));
    inspect("empty-account", "No users yet");
    page.open("#/accounts/acme");
    inspect("users", "backup-service");
    page.click("Groups");
    inspect("groups", "Every user of the account");
    page.click("New group");
    page.type("Name", "editors");
    page.click("Add plain to Members");
    inspect("new-group", "backup-service");
    page.click("Create group");
    inspect("group", "Giving it access");
    page.open("#/accounts/acme/groups");
    inspect("groups-with-members", "New group");
    page.click("Policies");
    page.click("New policy");
    page.type("Name", "nightly");
    page.type("Rules", "CAN putobjects /backups/* IF sourceip = 10.0.0.0/8");
    page.click("Create policy");
    inspect("policy", "Writing rules");
    page.open("#/accounts/acme/roles");
    page.click("New role");
    page.click("Add a trust");
    inspect("new-role", "Default members");
    page.click("Cancel");
    site.admin("PUT", "acme", ".providers", "sso")
        .body("{\"issuer\": \"https://sso.invalid\", \"client_id\": \"gatehouse\"}")
        .send();
    page.open("#/accounts/acme/providers/sso");
    inspect("provider", "Using a provider");
    page.open("#/accounts/acme/providers");
    inspect("providers", "Providers");
    page.click("Import and export");
    inspect("csv", "Download users");
    page.click("Activity");
    inspect("activity", "refused 401");
    page.click("Second factor");
    inspect("second-factor", "Who must have one");
    page.click("Endpoints");
    inspect("endpoints", "New endpoint");
    page.click("New endpoint");
    inspect("new-endpoint", "Make it the service's default");
    page.open("#/accounts/acme/users/plain");
    inspect("user", "ST_AUTH");
    page.click("Suspend user");
    inspect("suspend-user", "Days until it ends");
    page.click("Cancel");
    page.click("New app password");
    inspect("new-app-password", "Limit to a role");
    page.click("Cancel");
    page.click("Delete user");
    inspect("delete-user", "This cannot be undone");
    page.open("#/accounts/acme?idle=90");
    inspect("idle-users", "No user is known to be idle");
    page.open("#/accounts/ops");
    page.click("Next");
    inspect("second-page", "Previous");
    page.click("New user");
    page.type("Name", "a,b");
    page.click("Generate");
    page.click("Create user");
    inspect("new-user", "cannot contain a comma");
    page.type("Name", "bob");
    page.click("Create user");
    inspect("new-password", "Copy it now");
    page.open("#/check?user=acme:plain&path=/v1/AUTH_acme/photos/cat.jpg");
    inspect("checker-allowed", "read ACL names");
    page.field("Method").sendKeys("DELETE");
    page.click("Check");
    inspect("checker-denied", "Denied with 403");
    page.click("Share");
    page.type("Folder", "/v1/AUTH_acme/photos");
    page.click("Create macaroon");
    inspect("share", "Read for 1 hour");
    page.expect(".code-head > span", "Macaroon", "curl");
    assertThat(page.driver().findElements(By.tagName("pre")))
        .hasSize(2)
        .allSatisfy(code -> assertThat(code.getSize().height).isLessThan(120));
    page.click("Signing keys");
    inspect("signing-keys", "The next key, which is already published");
    page.open("#/accounts/nobody");
    inspect("not-found", "No such account");
    page.click("Sign out");
    page.signIn(PLAIN, Site.KEY);
    inspect("own-user", "This is you");
    page.click("Change password");
    inspect("own-password", "Current password");

    page.driver().executeScript("document.querySelector('dialog').append(new Image(9, 9))");
    assertThat(faults()).as("axe's verdict on an image with no text").isNotEmpty();
  }

  @Test
  void thePageOfAnInvitationPassesAxe() throws IOException {
    page.driver()
        .get(site.admin("POST", "acme", "plain", ".invitation").send().json().path("url").asText());
    loadAxe();
    inspect("invitation", "The same again");
  }

  @Test
  void theFormsOfBrowserSignInPassAxe() throws IOException {
    page.open("login");
    page.type("User", PLAIN);
    page.type("Password", "wrong");
    page.click("Sign in");
    page.expectText("Wrong user or password");
    loadAxe();
    inspect("browser-sign-in", "Password");
    page.open("logout");
    loadAxe();
    inspect("browser-sign-out", "Sign out");
    page.open("invitation");
    loadAxe();
    inspect("browser-invitation", "The same again");
  }

  @Test
  void theKeyboardAloneAddsAndDeletesAUser() {
    page.open("");
    expectFocus("User");
    press(ADMIN, Keys.TAB, Site.KEY, Keys.ENTER);
    expectFocus("acme");
    tabTo("New user");
    press(Keys.ENTER);
    press("bob", Keys.TAB, Site.KEY, Keys.TAB, Keys.TAB, Keys.SPACE, Keys.ENTER);
    expectFocus("bob");
    assertThat(site.groups("acme", "bob")).contains(".admin");

    tabTo("Delete user");
    press(Keys.ENTER);
    expectFocus("Cancel");
    press(Keys.ESCAPE);
    expectFocus("Delete user");
    press(Keys.ENTER, Keys.TAB, Keys.ENTER);
    expectFocus("acme");
    assertThat(site.users("acme")).doesNotContain("bob");
  }

  private void loadAxe() throws IOException {
    try (InputStream axe = getClass().getResourceAsStream("/axe.min.js")) {
      page.driver().executeScript(new String(axe.readAllBytes(), UTF_8));
    }
  }

  private void inspect(String screen, String text) throws IOException {
    page.expectText(text);
    page.expect("[aria-busy]");
    Path folder = Files.createDirectories(Path.of("target", "screenshots"));
    for (int width : List.of(1200, 360)) {
      for (String scheme : List.of("dark", "light")) {
        String name = screen + "-" + width + "-" + scheme;
        page.resize(width, 800);
        page.devTools(
            "Emulation.setEmulatedMedia",
            Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
        Files.write(folder.resolve(name + ".png"), page.driver().getScreenshotAs(OutputType.BYTES));
        assertThat(faults()).as(name).isEmpty();
        assertThat((Long) page.driver().executeScript("return document.body.scrollWidth"))
            .as("the width of %s", name)
            .isLessThanOrEqualTo(width);
        assertThat((List<?>) page.driver().executeScript(CUT_OFF_LINKS, width)).as(name).isEmpty();
      }
    }
  }

  private List<?> faults() {
    return (List<?>) page.driver().executeScript(FAULTS);
  }

  private void press(CharSequence... keys) {
    new Actions(page.driver()).sendKeys(keys).perform();
  }

  private void tabTo(String name) {
    for (int i = 0; i < 40 && !focused().equals(name); i++) {
      press(Keys.TAB);
    }
    assertThat(focused()).isEqualTo(name);
  }

  private void expectFocus(String name) {
    Page.eventually(() -> assertThat(focused()).isEqualTo(name));
  }

  private String focused() {
    return page.driver().switchTo().activeElement().getAccessibleName();
  }
}
