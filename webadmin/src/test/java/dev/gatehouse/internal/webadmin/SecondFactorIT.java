package dev.gatehouse.internal.webadmin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.accounts.secondfactor.Totp;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;

class SecondFactorIT extends BrowserFixture {
  private Totp app;

  @Test
  void anAdminEnrolsAndRequiresItAndAUserEnrolsAtSignIn() {
    page.openAs(ADMIN, "#/accounts/acme/users/admin");
    page.click("Set up second factor");
    page.type("Current password", Site.KEY);
    page.click("Continue");
    String recoveryCode = confirm();
    site.logIn(ADMIN, Site.KEY).expect(401);

    page.signIn(ADMIN, Site.KEY);
    page.type("Code", "1");
    page.click("Verify");
    page.expectErrorAt("Code", "Wrong code");
    enter(recoveryCode);
    page.expectText("Recovery codes left: 9");

    page.click("New app password");
    page.type("Current password", Site.KEY);
    page.type("Name", "laptop");
    page.click("Create app password");
    site.logIn(ADMIN, page.copy("the app password")).expect(200);
    page.click("Done");

    page.open("#/accounts/acme/second-factor");
    page.field("Required of").sendKeys("everyone");
    page.click("Save");
    page.expectText("Saved the requirement");
    page.click("Sign out");

    page.signIn(PLAIN, Site.KEY);
    confirm();
    page.signIn(PLAIN, Site.KEY);
    site.clock.advance(Duration.ofSeconds(30));
    enter(app.codeAt(site.clock.instant()));
    page.click("Sign out");

    page.openAs(SUPER_ADMIN, "#/accounts/acme/users/plain");
    page.click("Reset second factor");
    page.expectText("be sure who is asking");
    page.click("Reset second factor");
    page.expectText("Required, and not set up yet");
  }

  @Test
  void theSignInPageSetsOneUpAndAsksForItsCode() {
    site.admin("PUT", "acme", ".second-factor")
        .body("{\"required_of\": \"everyone\"}")
        .send()
        .expect(204);
    ChromeDriver browser = page.driver();
    String wanted = site.http.base() + "/notes";

    givePassword(wanted, "Set up a second factor");
    assertThat(browser.findElement(By.tagName("svg")).getSize().height).isGreaterThan(200);
    app = new Totp(browser.findElement(By.id("key")).getText().replace(" ", ""));
    browser.findElement(By.name("code")).sendKeys(app.codeAt(site.clock.instant()), Keys.ENTER);
    expectTitle("Save your recovery codes");
    browser.findElement(By.linkText("Continue")).click();
    Page.eventually(() -> assertThat(site.served).containsOnly(PLAIN));

    browser.manage().deleteAllCookies();
    site.served.clear();
    givePassword(wanted, "Enter your code");
    assertThat(site.served).isEmpty();
    site.clock.advance(Duration.ofSeconds(30));
    browser.findElement(By.name("code")).sendKeys(app.codeAt(site.clock.instant()), Keys.ENTER);
    Page.eventually(() -> assertThat(site.served).containsOnly(PLAIN));
    browser.manage().deleteAllCookies();
  }

  private void givePassword(String url, String nextTitle) {
    page.driver().get(url);
    page.driver().findElement(By.name("username")).sendKeys(PLAIN, Keys.TAB, Site.KEY, Keys.ENTER);
    expectTitle(nextTitle);
  }

  private void expectTitle(String title) {
    Page.eventually(() -> assertThat(page.driver().getTitle()).isEqualTo(title));
  }

  /** Returns a recovery code. */
  private String confirm() {
    app = new Totp(page.copy("the key"));
    assertThat(page.texts("svg.qr-code")).hasSize(1);
    page.type("Code", app.codeAt(site.clock.instant()));
    page.click("Confirm");
    String codes = page.copy("the recovery codes");
    page.click("Done");
    page.expectText("Your second factor is set up");
    return codes.lines().findFirst().orElseThrow();
  }

  private void enter(String code) {
    page.type("Code", code);
    page.click("Verify");
  }
}
