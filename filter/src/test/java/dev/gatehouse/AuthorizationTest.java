package dev.gatehouse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuthorizationTest extends AppTest {
  private static final String OBJECT = App.TEST + "/c/o";

  /** Makes the servlet ask with these ACLs, and answer whether the caller is an owner. */
  private void delegateWith(Acls acls) {
    app.settings.authorization(Settings.Authorization.DELEGATE);
    app.behaviour =
        (request, response) -> {
          Decision decision = Access.of(request).authorize(acls);
          if (decision instanceof Decision.Denied denied) {
            denied.send(response);
          } else {
            App.write(response, ((Decision.Allowed) decision).owner() ? "owner" : "guest");
          }
        };
    app.start();
  }

  @Test
  void byDefaultOnlyOwnersReachAServletThatNeverAsks() {
    Http http = app.start().http;
    assertThat(app.refused(401, http.get(OBJECT)).header("WWW-Authenticate"))
        .startsWith("Swift realm=");
    app.refused(403, http.get(OBJECT).token(app.user()));
    app.refused(403, http.get(OBJECT).token(app.otherAdmin()));
    app.refused(403, http.put(App.TEST + "/").token(app.admin()));
    app.refused(403, http.get("/v1/AUTH_").token(app.reseller()));
    app.refused(403, http.get("/v1.0/AUTH_.auth/test").token(app.reseller()));
    http.get(OBJECT).token(app.admin()).send().expect(200);
    http.delete(App.TEST).token(app.reseller()).send().expect(200);
    http.request("OPTIONS", OBJECT).token("AUTH_tkbad").send().expect(200);
  }

  @Test
  void theOtherEndOfACopyIsEnforcedToo() {
    Http http = app.start().http;
    app.refused(
        403,
        http.put(OBJECT)
            .token(app.admin())
            .header("X-Copy-From", "c/o")
            .header("X-Copy-From-Account", "AUTH_legacy"));
    app.refused(
        403,
        http.request("COPY", OBJECT)
            .token(app.admin())
            .header("Destination", "/c/o")
            .header("Destination-Account", "AUTH_legacy"));
    app.refused(
        400, http.put(OBJECT).token(app.admin()).header("X-Copy-From", "../AUTH_legacy/c/o"));
    http.put(OBJECT).token(app.admin()).header("X-Copy-From", "c/p").send().expect(200);
  }

  @Test
  void theServletSeesTheCallerThroughTheStandardMethods() {
    app.behaviour =
        (request, response) ->
            App.write(
                response,
                List.of(
                    request.getUserPrincipal().getName(),
                    request.isUserInRole("test"),
                    request.isUserInRole(".admin"),
                    request.isUserInRole("test2"),
                    Access.of(request).identity().orElseThrow().groups().size(),
                    Access.of(request).resource().orElseThrow().object()));
    assertThat(app.start().http.get(App.TEST + "/c/a%20b/").token(app.admin()).send().text())
        .isEqualTo("[test:tester, true, true, false, 3, a b/]");
  }

  @ParameterizedTest
  @CsvSource({
    "GET,/c/o,test:tester3,,200",
    "HEAD,/c,test,,200",
    "GET,/c/o,test%3Atester3,,200",
    "GET,'',test,,403",
    "GET,/c/o,,test,403",
    "PUT,/c/o,test,,403",
    "PUT,/c/o,,test,200",
    "DELETE,/c/o,,test,200",
    "POST,/c,test,test,403",
    "DELETE,/c,test,test,403",
    "PUT,/c/o,.r:*,.r:*,403",
    "GET,/c,.r:*,,403",
    "GET,/c,'.r:*,.rlistings',,200",
    "COPY,/c/o,test,,403",
    "COPY,/c/o,,test,403",
    "COPY,/c/o,test,test,200",
    "GET,/c/o,*,,403"
  })
  void theFilterPicksTheContainerAclThatApplies(
      String method, String path, String read, String write, int status) {
    delegateWith(Acls.NONE.withRead(read).withWrite(write));
    assertThat(
            app.http
                .request(method, App.TEST + path)
                .token(app.user())
                .send()
                .expect(status)
                .text())
        .isNotEqualTo("owner");
  }

  @Test
  void anAclThatNamesAdminGrantsNothingToOtherAccountsAdmins() {
    delegateWith(Acls.NONE.withRead(".admin"));
    app.http.get(OBJECT).token(app.otherAdmin()).send().expect(403);
  }

  @ParameterizedTest
  @CsvSource({
    "admin,POST,'',200,owner",
    "read-write,GET,'',200,guest",
    "read-write,POST,'',403,",
    "read-write,PUT,/c,200,guest",
    "read-only,GET,/c/o,200,guest",
    "read-only,PUT,/c/o,403,",
    "nonsense,GET,/c/o,403,"
  })
  void accountAclsGrantTheirLevel(String level, String method, String path, int status, String as) {
    delegateWith(Acls.NONE.withAccount("{\"" + level + "\":[\"test2\"]}"));
    Http.Response reply =
        app.http.request(method, App.TEST + path).token(app.otherAdmin()).send().expect(status);
    assertThat(as == null ? null : reply.text()).isEqualTo(as);
    app.http.request(method, App.TEST + path).token(app.user()).send().expect(403);
  }

  @Test
  void containerSyncNeedsTheKeyATimestampAndAnAllowedPeer() {
    delegateWith(Acls.NONE.withSyncKey("sync"));
    app.http
        .put(OBJECT)
        .header("X-Container-Sync-Key", "sync")
        .header("X-Timestamp", "1")
        .send()
        .expect(200);
    app.http
        .put(OBJECT)
        .header("X-Container-Sync-Key", "sink")
        .header("X-Timestamp", "1")
        .send()
        .expect(401);
    app.http.put(OBJECT).header("X-Container-Sync-Key", "sync").send().expect(401);
    app.settings.allowedSyncHosts("::1", "127.0.0.2");
    app.start()
        .http
        .put(OBJECT)
        .header("X-Container-Sync-Key", "sync")
        .header("X-Timestamp", "1")
        .send()
        .expect(401);
  }

  @Test
  void swiftsVerdictsOnReferrersHold() {
    delegateWith(Acls.NONE);
    app.behaviour =
        (request, response) ->
            App.write(
                response,
                Access.of(request).authorize(Acls.NONE.withRead(request.getHeader("Acl")))
                    instanceof Decision.Allowed);
    JsonNode cases = Vectors.read("swift-acl").path("referrers");
    assertThat(cases)
        .isNotEmpty()
        .allSatisfy(
            verdict -> {
              Http.Request request =
                  app.http.get(OBJECT).header("Acl", verdict.path("acl").asText());
              if (verdict.hasNonNull("referer")) {
                request.header("Referer", verdict.path("referer").asText());
              }
              assertThat(request.send().text()).isEqualTo(verdict.path("allowed").asText());
            });
  }

  @Test
  void swiftsCleaningOfAclsHolds() {
    cleanBodies();
    assertThat(Vectors.read("swift-acl").path("clean"))
        .isNotEmpty()
        .allSatisfy(
            verdict -> {
              Http.Response reply =
                  clean(verdict.path("header").asText(), verdict.path("value").asText());
              assertThat(reply.status() == 400 ? null : reply.text())
                  .isEqualTo(verdict.path("cleaned").textValue());
            });
  }

  @Test
  void anAccountAclComesBackCompactAndSortedOrIsRefusedWithTheCause() {
    cleanBodies();
    String header = "x-account-access-control";
    assertThat(clean(header, "{\"read-only\": [\"b\", \"a\"], \"admin\": []}").text())
        .isEqualTo("{\"admin\":[],\"read-only\":[\"b\",\"a\"]}");
    assertThat(clean(header, "{}").expect(200).text()).isEmpty();
    assertThat(clean(header, "{\"owner\": []}").expect(400).text())
        .contains("'owner' is not admin");
    assertThat(clean(header, "{\"admin\": \"a\"}").expect(400).text())
        .contains("not a list of strings");
    assertThat(clean(header, "[").expect(400).text()).contains("not valid JSON");
  }

  private void cleanBodies() {
    app.settings.routes("POST /* anyone");
    app.behaviour =
        (request, response) -> {
          try {
            App.write(
                response,
                Access.of(request)
                    .cleanAcl(
                        request.getQueryString(),
                        new String(request.getInputStream().readAllBytes(), UTF_8)));
          } catch (IllegalArgumentException e) {
            response.setStatus(400);
            App.write(response, e.getMessage());
          }
        };
    app.start();
  }

  private Http.Response clean(String header, String acl) {
    return app.http.post("/?" + header).body(acl).send();
  }

  @ParameterizedTest
  @CsvSource({
    "GET,/public,200,200,200", "HEAD,/public/a/b,200,200,200", "POST,/public/a,401,200,200",
        "GET,/publicity,401,200,200",
    "GET,/admin/a/b,401,403,200", "GET,/admin,401,403,200", "GET,/%61dmin/,401,403,200",
        "PUT,/docs/a.pdf,401,200,403",
    "PUT,/docs/a/b.pdf,401,200,200", "GET,/,200,200,200", "OPTIONS,/other,401,200,200",
        "GET,/public/secret/,401,403,403"
  })
  void theFirstMatchingRouteDecides(
      String method, String path, int anonymous, int user, int admin) {
    app.settings.routes(
        "GET /public/secret nobody, get /public/** anyone",
        "* /admin/* .admin",
        "PUT|POST /docs/*.pdf test:tester3",
        "GET / anyone");
    Http http = app.start().http;
    http.request(method, path).send().expect(anonymous);
    http.request(method, path).token(app.user()).send().expect(user);
    http.request(method, path).token(app.admin()).send().expect(admin);
    assertThat(app.served)
        .hasSize(
            (int) IntStream.of(anonymous, user, admin).filter(status -> status == 200).count());
  }

  @Test
  void aBadTokenOfOursIsRefusedOnAPublicRouteAndAForeignOneIsIgnored() {
    app.settings.routes("* /* anyone");
    app.refused(401, app.start().http.get("/page").token("AUTH_tk" + "0".repeat(32)));
    assertThat(app.http.get("/page").token("OTHER_tk1").send().expect(200).text())
        .isEqualTo("null");
  }

  @Test
  void anEarlierFilterCanVouchForOneRequestUnlessOverridesAreOff() {
    app.earlier =
        (request, response, chain) -> {
          Access.override(request);
          chain.doFilter(request, response);
        };
    app.start().http.get(OBJECT).send().expect(200);
    app.refused(401, app.http.put(OBJECT).header("X-Copy-From", "private/o"));
    app.behaviour =
        (request, response) ->
            request.getRequestDispatcher(App.TEST + "/c/other").forward(request, response);
    app.http.get(OBJECT).send().expect(401);
    assertThat(app.served).containsExactly("REQUEST");
    app.settings.allowOverrides(false);
    app.refused(401, app.start().http.get(OBJECT));
  }
}
