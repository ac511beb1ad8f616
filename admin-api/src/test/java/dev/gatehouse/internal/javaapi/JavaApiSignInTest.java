package dev.gatehouse.internal.javaapi;

import static dev.gatehouse.GatehouseException.Kind.INVALID;
import static dev.gatehouse.GatehouseException.Kind.NOT_FOUND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.GatehouseException;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** The two ways in which the Java API signs a browser in: a session, and a link. */
class JavaApiSignInTest extends JavaApiFixture {
  @Test
  void aStartedSessionWorksOnAnotherNodeUntilThePasswordChanges() throws IOException {
    api.signUp(account, "ann", PASSWORD, "editors");
    Http.Response started = startSession("ann", "same-origin").expect(200);

    assertThat(edit(started)).isEqualTo(200);
    assertThat(audit()).contains("login 200 java " + account + ":ann POST /signup");
    api.setPassword(account, "ann", PASSWORD);
    assertThat(edit(started)).isEqualTo(401);
  }

  @Test
  void noSessionStartsForTheWrongUserOrAnotherSite() {
    api.signUp(account, "ann", PASSWORD);
    node.addUser(account + "/root", AdminLevel.RESELLER_ADMIN);

    assertNoSession("NOT_FOUND", startSession("nobody", "same-origin"));
    assertNoSession("NOT_ALLOWED", startSession("root", "same-origin"));
    assertNoSession("NOT_ALLOWED", startSession("ann", "cross-site"));
    api.setUserSuspended(account, "ann", true);
    assertNoSession("NOT_ALLOWED", startSession("ann", "same-origin"));
  }

  @Test
  void aSignUpFormSignsInAndCreatesNothingForAnotherSite() {
    BiConsumer<HttpServletRequest, HttpServletResponse> signUp =
        (request, response) -> api.signUp(request, response, account, "ann", PASSWORD, "editors");

    assertNoSession("NOT_ALLOWED", post("cross-site", signUp));
    assertThat(api.findAccount(account)).isEmpty();
    assertThat(edit(post("same-origin", signUp))).isEqualTo(200);
    assertNoSession("EXISTS", post("same-origin", signUp));
  }

  @Test
  void anInvitedPersonChoosesAPasswordOnceAndLandsSignedIn() {
    api.createAccount(account);
    URI link = api.invite(account, "bob", "editors");

    assertThat(link.getHost()).isNull();
    assertThat(other.http.get(link.getPath()).send().expect(200).text()).contains("Set password");
    assertThat(accept(link, "short", "short").send().expect(400).text())
        .contains("at least 12 characters", link.getFragment());
    accept(link, PASSWORD, PASSWORD + "x").send().expect(400);
    accept(link, PASSWORD, PASSWORD).header("Sec-Fetch-Site", "cross-site").send().expect(403);
    Http.Response accepted = accept(link, PASSWORD, PASSWORD).send().expect(303);

    assertThat(accepted.header("Location")).isEqualTo("/");
    assertThat(edit(accepted)).isEqualTo(200);
    Http.Response again = accept(link, "the next password", "the next password").send();
    assertThat(again.expect(410).header("Set-Cookie")).isEmpty();
    assertThat(node.use(token("bob"))).isEqualTo(200);
    assertThat(problems()).isEmpty();
  }

  @Test
  void aResetLinkReplacesTheLastAndExpires() {
    api.signUp(account, "ann", PASSWORD);
    URI first = api.createResetLink(account, "ann", Duration.ofDays(30));
    URI second = api.createResetLink(account, "ann", Duration.ofSeconds(2));

    accept(first, PASSWORD, PASSWORD).send().expect(404);
    clock.advance(Duration.ofSeconds(2));
    accept(second, PASSWORD, PASSWORD).send().expect(410);
    refused(INVALID, () -> api.createResetLink(account, "ann", Duration.ofDays(31)));
    refused(INVALID, () -> api.createResetLink(account, "ann", Duration.ZERO));
    refused(NOT_FOUND, () -> api.createResetLink(account, "nobody", Duration.ofHours(1)));
  }

  @Test
  void whatWasTypedAsALinkStaysText() {
    assertThat(accept(URI.create("#%22%3E%3Cb%3E"), PASSWORD, PASSWORD).send().expect(404).text())
        .contains("This link is incomplete")
        .doesNotContain("<b>");
  }

  private Http.Request accept(URI link, String password, String repeated) {
    return other
        .http
        .post("/auth/invitation")
        .header("Content-Type", "application/x-www-form-urlencoded")
        .body(
            "next=//elsewhere.example&token=%s&password=%s&repeated=%s"
                .formatted(encode(link.getFragment()), encode(password), encode(repeated)));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private Http.Response startSession(String user, String site) {
    return post(site, (request, response) -> api.startSession(request, response, account, user));
  }

  private Http.Response post(
      String site, BiConsumer<HttpServletRequest, HttpServletResponse> call) {
    node.behaviour =
        (request, response) -> {
          try {
            call.accept(request, response);
          } catch (GatehouseException e) {
            response.getWriter().print(e.kind());
          }
        };
    return node.http.post("/signup").header("Sec-Fetch-Site", site).send();
  }

  private static void assertNoSession(String kind, Http.Response reply) {
    assertThat(reply.text()).isEqualTo(kind);
    assertThat(reply.header("Set-Cookie")).isEmpty();
  }

  private int edit(Http.Response signedIn) {
    other.poll();
    String cookie = signedIn.header("Set-Cookie").split(";", 2)[0];
    return other.send(other.http.get("/edit").header("Cookie", cookie));
  }
}
