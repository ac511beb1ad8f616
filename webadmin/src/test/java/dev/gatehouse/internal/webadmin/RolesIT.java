package dev.gatehouse.internal.webadmin;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RolesIT extends BrowserFixture {
  private static final String ODD = "<img src=x> 50%#?田";

  @Test
  void anAdminPastesAnAwsPolicyAndEditsItAgain() {
    page.openAs(ADMIN, "#/accounts/acme/policies");
    page.click("New policy");
    page.type("Name", "aws");
    page.type(
        "AWS policy",
        "{\"Statement\": {\"Effect\": \"Allow\", \"Action\": \"s3:GetObject\", \"Resource\": \"arn:aws:s3:::b\"}}");
    page.click("Create policy");
    page.expectText("never applies");
    page.click("Save policy");
    page.expectText("Saved");
    assertThat(site.read("acme", ".policies", "aws").at("/document/Statement/Action").asText())
        .isEqualTo("s3:GetObject");
    page.click("Delete policy");
    page.click("Delete policy");
    page.expectText("No policies yet");
  }

  @Test
  void anAdminWritesAPolicyGivesItToARoleAndSeesWhichRuleDecides() {
    page.openAs(ADMIN, "#/accounts/acme/policies");
    page.click("New policy");
    page.type("Name", ODD);
    page.type("Rules", "CAN getobjct\n\nCAN * IF day = 8");
    page.click("Create policy");
    page.expectErrorAt("Rules", "rule 2 does not parse at position 16");
    assertThat(
            page.driver()
                .executeScript(
                    "const e = document.activeElement; return e.value.slice(e.selectionStart, e.selectionEnd)"))
        .isEqualTo("8");
    assertThat(site.read("acme", ".policies").path("policies")).isEmpty();

    page.type("Rules", "CAN getobjct");
    page.click("Create policy");
    page.expectText("the nearest is 'getobject'");
    page.type("Rules", "CAN getobject /logs/* IF sourceip = 10.0.0.0/8\nCAN approve /invoices/*");
    page.click("Save policy");
    page.expectText("Saved");

    page.open("#/accounts/acme/roles");
    page.click("New role");
    page.type("Name", "reader");
    page.type("Policies", ODD);
    page.type("Other members", "nobody");
    page.click("Create role");
    page.expectErrorAt("Other members", "no user nobody");
    page.type("Other members", "plain");
    page.click("Create role");
    page.expectHeading("reader");
    assertThat(site.read("acme", ".roles", "reader").path("default_members")).isEmpty();

    page.open("#/check?user=acme:plain&path=/v1/AUTH_acme/logs/a");
    page.expect("h2", "Denied with 403");
    page.type("Roles", "reader");
    page.type("Client address", "10.0.0.1");
    page.click("Check");
    page.expectText("Rule 1 of the policy " + ODD + ", in the role reader");
    page.type("Path", "/invoices/7");
    page.type("Action", "approve");
    page.click("Check");
    page.expect(
        "dd",
        "Rule 2 of the policy " + ODD + ", in the role reader: CAN approve /invoices/*",
        PLAIN,
        "approve /invoices/7");

    page.open("#/accounts/acme/roles/reader");
    page.expectHeading("reader");
    page.click("Delete role");
    page.expectText("This cannot be undone");
    page.click("Delete role");
    page.expectText("No roles yet");
    assertThat(site.read("acme", ".roles").path("roles")).isEmpty();
  }
}
