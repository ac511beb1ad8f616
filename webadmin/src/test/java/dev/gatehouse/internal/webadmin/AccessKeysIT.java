package dev.gatehouse.internal.webadmin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.S3Key;
import java.util.List;
import org.junit.jupiter.api.Test;

class AccessKeysIT extends BrowserFixture {
  @Test
  void aUserMakesItsOwnAccessKeyWithItsKeyAndDeletesIt() {
    page.openAs(ADMIN, "#/accounts/acme/users/admin");
    page.click("New access key");
    page.type("Current password", "wrong");
    page.click("Create access key");
    page.expectErrorAt("Current password", "Wrong");
    page.type("Current password", Site.KEY);
    page.type("Days until it expires", "soon");
    page.click("Create access key");
    page.expectErrorAt("Days until it expires", "whole number");
    assertThat(site.read("acme", "admin", ".keys").path("keys")).isEmpty();

    page.type("Days until it expires", "30");
    page.click("Create access key");
    List<String> values =
        page.copy("the access key").lines().map(line -> line.replaceFirst(".*=", "")).toList();
    S3Key key = new S3Key(site.http, site.clock, values.get(0), values.get(1));
    key.send("GET", "/bucket").expect(200);
    page.click("Done");
    page.expect(".access-key code", key.id());
    page.expectText("Expires");
    assertThat(page.driver().getPageSource()).doesNotContain(key.secret());

    page.click("Limit " + key.id());
    page.type("Current password", Site.KEY);
    String policy =
        "{\"Statement\": {\"Effect\": \"%s\", \"Action\": \"*\", \"Resource\": \"arn:aws:s3:::other\"}}";
    page.type("AWS policy", policy.formatted("Permit"));
    page.click("Save policy");
    page.expectErrorAt("AWS policy", "at Statement.Effect");
    page.type("AWS policy", policy.formatted("Allow"));
    page.click("Save policy");
    page.expectText("Limited by a policy");
    key.send("GET", "/bucket").expect(403);
    key.send("GET", "/other").expect(200);

    page.click("Delete " + key.id());
    page.click("Delete access key");
    page.expectText("There are no access keys");
    key.send("GET", "/other").expect(403);
  }
}
