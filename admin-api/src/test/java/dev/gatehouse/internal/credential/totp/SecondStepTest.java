package dev.gatehouse.internal.credential.totp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.testkit.Http;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The sign-in page, as a browser without script uses it. */
class SecondStepTest extends SecondFactorFixture {
  private static String find(String regex, Http.Response page) {
    Matcher matcher = Pattern.compile(regex).matcher(page.text());
    assertThat(matcher.find()).as(page.text()).isTrue();
    return matcher.group(1);
  }

  private Http.Request answer(Http.Response page, String code) {
    String ticket = find("name=\"ticket\" value=\"([^\"]*)", page);
    String next = find("name=\"next\" value=\"([^\"]*)", page);
    return form(other, "second-factor", "ticket", ticket, "code", code, "next", next);
  }

  @Test
  void asksForACodeWhichAnyNodeTakes() {
    enrol();
    Http.Response page = postPassword("pw").expect(200);
    assertThat(page.text()).contains("one-time-code").doesNotContain("<script", app.secret());

    Http.Response again = answer(page, wrongCode()).send().expect(401);
    assertThat(again.text()).contains("Wrong code");
    assertThat(setsCookie(again)).isFalse();

    Http.Response done = answer(again, nextCode()).send().expect(303);
    assertThat(done.header("Location")).isEqualTo("/page");
    assertThat(use(cookieOf(done))).isEqualTo(200);
    assertThat(setsCookie(answer(page, code()).send().expect(401))).isFalse();
  }

  @Test
  void setsOneUpForAUserThatMustHaveIt() {
    require("everyone");
    Http.Response page = postPassword("pw").expect(200);
    assertThat(page.text()).contains("aria-label=\"QR code\"");
    app = new Totp(find("id=\"key\">([^<]*)", page).replace(" ", ""));

    Http.Response again = answer(page, wrongCode()).send().expect(400);
    assertThat(setsCookie(again)).isFalse();
    Http.Response done = answer(again, code()).send().expect(200);

    node.poll();
    assertThat(use(cookieOf(done))).isEqualTo(200);
    assertThat(answer(page, nextCode()).send().expect(401).text()).contains("has expired");
    answer(postPassword("pw"), find("<pre>(.*)", done)).send().expect(303);
  }

  @Test
  void aHalfFinishedSignInEndsWithTimeOrANewPassword() {
    enrol();
    Http.Response old = postPassword("pw");
    pass(Duration.ofMinutes(10));
    assertThat(answer(old, code()).send().expect(401).text()).contains("has expired");

    Http.Response page = postPassword("pw");
    node.admin("PUT", path + "/.auth").header("X-Auth-User-Key", "new").send().expect(204);
    assertThat(answer(page, code()).send().expect(401).text()).contains("has expired");
    form(node, "second-factor", "ticket", "made up", "code", code()).send().expect(401);
  }

  @Test
  void neitherASuspendedUserNorAnotherSiteFinishesIt() {
    enrol();
    Http.Response page = postPassword("pw");

    answer(page, nextCode()).header("Sec-Fetch-Site", "cross-site").send().expect(403);
    node.admin("PUT", path + "/.status").body("{\"enabled\": false}").send().expect(204);

    assertThat(answer(page, code()).send().expect(401).text()).contains("is suspended");
  }
}
