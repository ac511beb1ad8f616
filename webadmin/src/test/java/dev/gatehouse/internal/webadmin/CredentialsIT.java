package dev.gatehouse.internal.webadmin;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class CredentialsIT extends BrowserFixture {
  private int read(String macaroon, String path) {
    return site.http
        .get("/v1/AUTH_acme" + path)
        .header("Authorization", "Macaroon " + macaroon)
        .send()
        .status();
  }

  private String share(String folder) {
    page.click("Share");
    page.type("Folder", folder);
    page.click("Create macaroon");
    return page.copy("the macaroon");
  }

  @Test
  void anAdminSharesOneFolderForAnHour() {
    page.openAs(ADMIN, "");
    String macaroon = share("/v1/AUTH_acme/50% *, 田/");
    String inside = "/50%25%20*,%20%E7%94%B0/cat.jpg";
    assertThat(
            List.of(
                read(macaroon, inside),
                read(macaroon, inside.replace("*", "x")),
                read(macaroon, "/other/a")))
        .containsExactly(200, 403, 403);
    site.clock.advance(Duration.ofHours(1));
    assertThat(read(macaroon, inside)).isEqualTo(401);
    assertThat(site.served).containsExactly(ADMIN);
  }

  @Test
  void aBadFolderIsNamedBesideItsField() {
    page.openAs(PLAIN, "#/share");
    page.type("Folder", "photos");
    page.click("Create macaroon");
    page.expectErrorAt("Folder", "must start with a slash");
  }

  @Test
  void oneClickDoesNotShareEveryAccount() {
    page.openAs(SUPER_ADMIN, "#/share");
    page.click("Create macaroon");
    page.expectErrorAt("Folder", "every account");
    page.expect("pre");
  }

  @Test
  void theSuperAdminRotatesTheKeysWithOrWithoutGrace() {
    page.openAs(SUPER_ADMIN, "");
    String macaroon = share("/v1/AUTH_acme/photos");
    page.expectText("To end it early, rotate the signing key");
    page.click("Signing keys");
    page.click("Rotate the key");
    page.click("Rotate");
    page.expectText("Earlier keys verify for at most 24 hours");
    assertThat(read(macaroon, "/photos/a")).isEqualTo(200);

    page.click("Rotate the key");
    page.click("Retire earlier keys at once");
    page.click("Rotate");
    page.expectText("Earlier keys no longer verify");
    assertThat(read(macaroon, "/photos/a")).isEqualTo(401);
  }

  @Test
  void nobodyElseGetsTheKeysScreen() {
    page.openAs(RESELLER, "#/keys");
    page.expectHeading("Not allowed");
  }
}
