package dev.gatehouse.internal.credential.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import org.junit.jupiter.api.Test;

/** The way to the form, the form, and the way back. */
class SignInFormTest extends SignInFixture {
  @Test
  void aNavigationSignsInAndReturns() {
    String page = navigate(node.http, "/page?q=a%20b&x=1").send().expect(303).header("Location");
    assertThat(page).isEqualTo("/auth/login?next=%2Fpage%3Fq%3Da%2520b%26x%3D1");
    assertThat(node.http.get(page).send().expect(200).text())
        .contains("name=\"next\" value=\"/page?q=a%20b&amp;x=1\"");

    Http.Response signedIn = signInForm(node.http, "pw", "/page?q=a%20b&x=1").send().expect(303);

    assertThat(signedIn.header("Location")).isEqualTo("/page?q=a%20b&x=1");
    Http.Response shown = navigate(node.http, "/page").header("Cookie", cookieOf(signedIn)).send();
    assertThat(shown.expect(200).text()).isEqualTo(name);
    assertThat(shown.header("Cache-Control")).isEqualTo("private");
  }
}
