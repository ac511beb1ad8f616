package dev.gatehouse.internal.webadmin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Acls;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

class CheckerIT extends BrowserFixture {
  @ParameterizedTest
  @ValueSource(strings = {SUPER_ADMIN, RESELLER, ADMIN})
  void anAdminSeesTheVerdictAndTheRuleAndCanBookmarkThem(String admin) {
    site.showAcls(resource -> Acls.NONE.withRead(PLAIN));
    page.openAs(admin, "#/accounts/acme/users/plain");
    page.click("Check access");
    page.field("Path").sendKeys("photos/a#b 田.jpg");
    page.click("Check");
    page.expect(
        "dd",
        "The container's read ACL names acme:plain",
        PLAIN,
        "GET /v1/AUTH_acme/photos/a#b 田.jpg");
    page.expect("h2", "Allowed");

    page.field("Method").sendKeys("PUT");
    page.click("Check");
    page.expect("h2", "Denied with 403");
    page.driver().navigate().refresh();
    page.expect("h2", "Denied with 403");
    page.expect(".note");

    page.type("User", "acme:ad");
    Page.eventually(
        () ->
            assertThat(page.driver().findElements(By.cssSelector("datalist option")))
                .map(option -> option.getDomAttribute("value"))
                .containsExactly(ADMIN));
    page.click("Check");
    page.expectErrorAt("User", "No such user");
    page.type("User", ADMIN);
    page.click("Check");
    page.expect("h2", "Allowed as an owner");
  }

  @Test
  void thePageSaysWhenItCouldNotUseTheAcls() {
    page.openAs(ADMIN, "#/check?user=acme:plain&path=/v1/AUTH_ops/c");
    page.expectText("they are unknown here");

    site.showAcls(resource -> Acls.NONE.withRead(PLAIN));
    page.click("Check");
    page.expectText("Only an owner of that account may see its ACLs");
    page.expect("h2", "Denied with 403");

    page.type("Path", "photos");
    page.click("Check");
    page.expectErrorAt("Path", "must start with a slash");
  }

  @Test
  void thePathStartsInTheChosenUsersAccount() {
    page.openAs(SUPER_ADMIN, "#/check");
    page.type("User", PLAIN + Keys.TAB);
    Page.eventually(
        () -> assertThat(page.field("Path").getDomProperty("value")).isEqualTo("/v1/AUTH_acme/"));
  }

  @Test
  void aSpacePastedWithThePathDoesNotChangeTheVerdict() {
    page.openAs(ADMIN, "#/check?user=acme:admin");
    page.type("Path", " /v1/AUTH_acme ");
    page.click("Check");
    page.expect("h2", "Allowed as an owner");
  }

  @Test
  void aPlainUserGetsNoChecker() {
    page.openAs(PLAIN, "#/check");
    page.expectHeading("Not allowed");
  }
}
