package dev.gatehouse.server.buckets;

import static dev.gatehouse.testkit.Eventually.soon;
import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.throttle.LookupLimit;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.form.S3Form;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CorsTest extends BucketFixture {
  private static final String PAGE = "https://www.app.test";
  private static final String ALLOW = "Access-Control-Allow-Origin";
  private static final String EXPOSE = "Access-Control-Expose-Headers";
  private static final String META = "X-Container-Meta-Access-Control-";
  private static final String RULES =
      """
      <CORSRule><ID>app</ID><AllowedOrigin>https://*.app.test</AllowedOrigin>\
      <AllowedMethod>PUT</AllowedMethod><AllowedMethod>POST</AllowedMethod>\
      <AllowedHeader>x-amz-*</AllowedHeader><ExposeHeader>ETag</ExposeHeader>\
      <MaxAgeSeconds>60</MaxAgeSeconds></CORSRule>\
      <CORSRule><AllowedOrigin>*</AllowedOrigin><AllowedMethod>GET</AllowedMethod></CORSRule>""";

  private Http.Response putRules(S3Key signer, String rules) {
    return signer
        .request("PUT", bucket + "?cors")
        .body("<CORSConfiguration>" + rules + "</CORSConfiguration>")
        .send();
  }

  private static Http.Request preflight(Http http, String target, String origin, String method) {
    return http.request("OPTIONS", target)
        .header("Origin", origin)
        .header("Access-Control-Request-Method", method);
  }

  private Http.Request preflight(String target, String method) {
    return preflight(server.http(), target, PAGE, method);
  }

  /** Returns the status, and the origin that may read the reply. */
  private static String seen(Http.Request request) {
    Http.Response reply = request.header("Origin", PAGE).send();
    assertThat(reply.header("Access-Control-Allow-Credentials")).isEmpty();
    return reply.status() + " " + (reply.header(ALLOW).isEmpty() ? "nobody" : reply.header(ALLOW));
  }

  @Test
  void rulesAreKeptBesideThePolicyAndEndWithTheirBucket() {
    assertThat(error(key.send("GET", bucket + "?cors"))).isEqualTo("404 NoSuchCORSConfiguration");
    putPolicy(publicPrefix()).expect(204);
    putRules(key, RULES).expect(200);
    key.send("DELETE", bucket + "?policy").expect(204);
    assertThat(key.send("GET", bucket + "?cors").text()).contains(RULES);

    assertThat(error(putRules(newUser(account, "user"), RULES))).isEqualTo("403 AccessDenied");
    Map.of(
            RULES.replace(">GET<", ">PATCH<"),
            "in rule 2, 'PATCH' is none of",
            RULES.replace(".test", ".test/"),
            "is no origin",
            RULES.replace("x-amz-*", "*-*"),
            "at most one *",
            RULES.replace("ETag", "a&#10;b"),
            "is no header",
            RULES.replace("ID>", "Name>"),
            "MalformedXML",
            "",
            "1 to 100 rules")
        .forEach(
            (rules, cause) -> assertThat(putRules(key, rules).expect(400).text()).contains(cause));
    assertThat(seen(preflight(bucket + "/o", "PUT"))).isEqualTo("200 " + PAGE);
    key.send("DELETE", bucket + "?cors").expect(204);
    assertThat(seen(preflight(bucket + "/o", "PUT"))).isEqualTo("403 nobody");

    putRules(key, RULES).expect(200);
    List.of("/public/o", "/secret", "").forEach(name -> owner.delete(bucket + name).expect(204));
    key.send("PUT", bucket).expect(200);
    assertThat(seen(preflight(bucket + "/o", "PUT"))).isEqualTo("403 nobody");
  }

  @Test
  void theFirstRuleThatMatchesAnswersAPreflight() {
    putRules(key, RULES).expect(200);
    String headers = "Access-Control-Request-Headers";

    Http.Response put = preflight(bucket + "/o", "PUT").header(headers, "X-Amz-Meta-A").send();
    assertThat(put.expect(200).header("Access-Control-Allow-Headers")).isEqualTo("X-Amz-Meta-A");
    assertThat(put.header("Access-Control-Allow-Methods")).isEqualTo("PUT, POST");
    assertThat(put.header("Access-Control-Max-Age")).isEqualTo("60");
    assertThat(put.header("Vary")).startsWith("Origin");
    assertThat(seen(preflight(bucket + "/o", "GET"))).isEqualTo("200 *");
    for (Http.Request refused :
        List.of(
            preflight(bucket + "/o", "DELETE"),
            preflight(bucket + "/o", "PUT").header(headers, "x-amz-a,other"),
            preflight(server.http(), bucket + "/o", PAGE + ".evil.test", "PUT"),
            preflight(server.http(), bucket + "/o", "null", "PUT"),
            preflight("/no-such-bucket/o", "GET"))) {
      Http.Response reply = refused.send();
      assertThat(error(reply)).isEqualTo("403 AccessForbidden");
      assertThat(reply.header(ALLOW)).isEmpty();
    }
  }

  @Test
  void withNamesPerAccountTheKeyLeadsToTheRulesAlsoOnARefusal(@TempDir Path elsewhere) {
    try (InProcessServer plain = new InProcessServer(elsewhere)) {
      List<S3Key> keys = new ArrayList<>();
      for (String name : List.of(account, other)) {
        plain.addUser(name, "owner", "Admin");
        keys.add(
            S3Key.create(plain.admin("POST", name + "/owner/.keys"), plain.http(), plain.clock));
        keys.get(keys.size() - 1).send("PUT", bucket).expect(200);
      }
      S3Key own = keys.get(0);
      putRules(own, RULES).expect(200);
      Function<S3Key, Http.Request> upload = by -> by.request("PUT", bucket + "/o").presigned(60);
      Function<S3Key, Http.Request> asking =
          by -> preflight(plain.http(), upload.apply(by).path(), PAGE, "PUT");

      assertThat(seen(asking.apply(own))).isEqualTo("200 " + PAGE);
      assertThat(seen(asking.apply(own.temporary("Action=GetSessionToken"))))
          .isEqualTo("200 " + PAGE);
      assertThat(seen(asking.apply(keys.get(1)))).isEqualTo("403 nobody");
      assertThat(seen(upload.apply(keys.get(1)))).isEqualTo("200 nobody");
      assertThat(preflight(plain.http(), bucket + "/o", PAGE, "PUT").send().expect(403).text())
          .contains("bucket_names = global");
      assertThat(seen(preflight(plain.http(), bucket, PAGE, "POST"))).isEqualTo("200 *");
      assertThat(upload.apply(own).header("Origin", PAGE).send().header(EXPOSE)).isEqualTo("ETag");

      S3Form form =
          new S3Form(own, bucket).fixed("key", "k").condition("['content-length-range',1,1]");
      S3Key wrong = new S3Key(plain.http(), plain.clock, own.id(), "wrong");
      Http.Request expiring = upload.apply(own);
      assertThat(seen(form.request("x"))).isEqualTo("204 " + PAGE);
      assertThat(seen(form.request("xx"))).isEqualTo("400 " + PAGE);
      assertThat(seen(form.field("key", "other").request("x"))).isEqualTo("403 " + PAGE);
      assertThat(seen(own.request("GET", bucket + "/none").signed())).isEqualTo("404 *");
      assertThat(seen(wrong.request("PUT", bucket + "/o").signed())).isEqualTo("403 " + PAGE);
      plain.clock.advance(Duration.ofSeconds(61));
      assertThat(seen(expiring)).isEqualTo("403 " + PAGE);
    }
  }

  @Test
  void aContainersMetadataOpensItsSwiftPaths() {
    String object = owner.storagePath() + bucket + "/secret";
    assertThat(seen(preflight(object, "GET"))).isEqualTo("401 nobody");
    owner
        .post(bucket)
        .header(META + "Allow-Origin", "https://other.test " + PAGE)
        .header(META + "Max-Age", "5")
        .header(META + "Expose-Headers", "Accept-Ranges")
        .send()
        .expect(204);
    owner.post(bucket + "/secret").header("X-Object-Meta-Colour", "red").send().expect(202);

    Http.Response allowed =
        preflight(object, "PUT").header("Access-Control-Request-Headers", "x-auth-token").send();
    assertThat(allowed.expect(200).header("Access-Control-Allow-Headers"))
        .isEqualTo("x-auth-token");
    assertThat(allowed.header("Access-Control-Max-Age")).isEqualTo("5");
    preflight(server.http(), object, "https://evil.test", "GET").send().expect(401);
    Http.Response read = owner.get(bucket + "/secret").header("Origin", PAGE).send();
    assertThat(read.header(EXPOSE)).contains("ETag", "Accept-Ranges", "X-Object-Meta-Colour");
    assertThat(read.header("Vary")).isEqualTo("Origin");
    assertThat(seen(owner.get(bucket + "/none"))).isEqualTo("404 " + PAGE);
    assertThat(seen(server.http().get(object))).isEqualTo("401 " + PAGE);
    assertThat(seen(server.http().get(object).token("AUTH_tkwrong"))).isEqualTo("401 " + PAGE);
    assertThat(seen(server.http().get(object + "?temp_url_sig=0"))).isEqualTo("401 " + PAGE);
    assertThat(seen(key.request("GET", bucket + "/secret").signed())).isEqualTo("200 nobody");
    assertThat(seen(server.http().login(account + ":owner", "wrong"))).isEqualTo("401 nobody");
  }

  @Test
  void anotherNodeSeesAChangeWithinSeconds() {
    try (InProcessServer second = new InProcessServer(folder.resolve("store"), GLOBAL)) {
      Http.Request swift = preflight(second.http(), owner.storagePath() + bucket, PAGE, "GET");
      Http.Request s3 = preflight(second.http(), bucket, PAGE, "GET");
      assertThat(List.of(seen(swift), seen(s3))).containsExactly("401 nobody", "403 nobody");

      owner.post(bucket).header(META + "Allow-Origin", "*").send().expect(204);
      putRules(key, RULES).expect(200);
      second.clock.advance(Duration.ofSeconds(10));

      assertThat(seen(swift)).isEqualTo("200 *");
      soon(() -> assertThat(seen(s3)).isEqualTo("200 *"));
    }
  }

  @Test
  void anExportKeepsTheRulesAndCheckFindsNothingWrong(@TempDir Path data) {
    putRules(key, RULES).expect(200);
    String backup = data.resolve("backup").toString();
    gatehouse(folder, "export", backup).succeeded();
    key.send("DELETE", bucket + "?cors").expect(204);

    gatehouse(folder, "import", backup).succeeded();

    assertThat(key.send("GET", bucket + "?cors").text()).contains(RULES);
    assertThat(gatehouse(folder, "check").succeeded()).doesNotContain(account);
  }

  @Test
  void atFormatOneRulesAndFormsWorkAndAreAudited(@TempDir Path data) throws IOException {
    Path log = data.resolve("audit.log");
    Map<String, String> audited = Map.of("audit_log", log.toString(), "audit_writes", "true");
    try (InProcessServer old = new InProcessServer(data.resolve("store"), audited)) {
      plant(old, ".format", "version", "{\"version\": 1}");
      old.addUser("a", "owner", "Admin").put(bucket).send().expect(201);
      S3Key admin = S3Key.create(old.admin("POST", "a/owner/.keys"), old.http(), old.clock);
      putRules(admin, RULES).expect(200);
      S3Form form = new S3Form(admin, bucket).fixed("key", "k");
      assertThat(seen(form.request("x"))).isEqualTo("204 " + PAGE);
      form.field("key", "other").send("x").expect(403);
    }
    assertThat(Files.readAllLines(log))
        .filteredOn(line -> line.contains("a:owner"))
        .anyMatch(line -> line.contains("s3:PutBucketCORS AUTH_a" + bucket))
        .anyMatch(line -> line.contains("PUT AUTH_a" + bucket + "/k"));
    assertThat(Files.readString(log)).contains("Policy Condition failed");
  }

  @Test
  void preflightsCannotCauseUnboundedReads() {
    putRules(key, RULES).expect(200);
    List<Http.Request> known =
        List.of(preflight(bucket + "/o", "GET"), preflight(owner.storagePath() + bucket, "GET"));
    known.forEach(Http.Request::send);
    server.watched.drain();
    known.forEach(Http.Request::send);
    assertThat(server.watched.drain()).isEmpty();

    for (int i = 0; i < LookupLimit.BURST; i++) {
      preflight(owner.storagePath() + "/made-up-" + i, "GET").send();
    }
    server.watched.drain();
    preflight(owner.storagePath() + "/made-up", "GET").send().expect(429);
    preflight("/made-up/o", "GET").send().expect(429);
    assertThat(server.watched.drain()).isEmpty();
    server.clock.advance(Duration.ofSeconds(10));
  }
}
