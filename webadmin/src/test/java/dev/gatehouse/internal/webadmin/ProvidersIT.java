package dev.gatehouse.internal.webadmin;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProvidersIT extends BrowserFixture {
  @Test
  void aResellerAdminSetsUpAProviderAndChangesItWithoutItsSecret() {
    page.openAs(RESELLER, "#/accounts/acme/providers");
    page.click("New provider");
    page.type("Name", "sso");
    page.type("Issuer", "http://sso.invalid");
    page.type("Client id", "gatehouse");
    page.type("Client secret", "hush");
    page.click("Create provider");
    page.expectErrorAt("Issuer", "must start with https://");
    page.type("Issuer", "https://sso.invalid");
    page.click("Create provider");
    page.expectHeading("sso");

    page.type("Required claims", "hd=a.example\nhd=b.example");
    page.type("Days without a sign-in", "2");
    page.click("Save provider");
    page.expectText("Saved");
    assertThat(site.read("acme", ".providers", "sso").toString())
        .contains("[\"a.example\",\"b.example\"]", "172800", "\"has_client_secret\":true");
  }

  @Test
  void anAdminSeesAProviderAndLetsARoleTrustIt() {
    site.admin("PUT", "acme", ".providers", "cluster")
        .body("{\"issuer\": \"https://cluster.invalid\"}")
        .send()
        .expect(201);
    page.openAs(ADMIN, "#/accounts/acme/providers/cluster");
    page.expectHeading("cluster");
    assertThat(page.texts("main button")).isEmpty();

    page.open("#/accounts/acme/roles");
    page.click("New role");
    page.type("Name", "ci");
    page.click("Add a trust");
    page.type("Provider", "cluster");
    page.type("Audience", "gatehouse");
    page.type("Subject", "<b> a:*");
    page.click("Create role");
    page.expectHeading("ci");
    assertThat(page.field("Subject").getDomProperty("value")).isEqualTo("<b> a:*");

    page.click("Remove this trust");
    page.click("Save role");
    page.expectText("Saved");
    assertThat(site.read("acme", ".roles", "ci").path("trust")).isEmpty();
  }
}
