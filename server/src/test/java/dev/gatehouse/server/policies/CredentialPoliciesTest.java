package dev.gatehouse.server.policies;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Upload;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Policies on access keys and on STS's sessions. */
class CredentialPoliciesTest extends PolicyFixture {
  private static final String ALL_BUT_Z =
      statement("Allow", "s3:GetObject", "c/?") + "},{" + statement("Deny", "s3:*", "c/z");

  @BeforeEach
  void upload() {
    Stream.of("a", "b", "z").forEach(name -> owner.upload("/c/" + name, name));
  }

  private static List<String> readableBy(S3Key key) {
    return Stream.of("a", "b", "z")
        .filter(name -> key.send("GET", "/c/" + name).status() == 200)
        .toList();
  }

  @Test
  void aKeysPolicyNarrowsAnOwnerAndAllThatIsMadeFromTheKey() {
    grant("owner", "all", EVERYTHING);
    S3Key key = keyOf("owner", ALL_BUT_Z);
    S3Key session = key.temporary("Action=GetSessionToken");
    S3Key role = key.temporary(assumeRole("all", document(EVERYTHING)));
    Http.Request url = key.request("GET", "/c/b").presigned(600);
    for (S3Key each : List.of(key, session, role)) {
      assertThat(readableBy(each)).containsExactly("a", "b");
      each.send("DELETE", "/c/a").expect(403);
    }
    url.send().expect(200);

    String path = "owner/.keys/" + key.id();
    admin("POST", path)
        .body("{\"policy\":" + document(statement("Allow", "s3:GetObject", "c/a")) + "}")
        .send()
        .expect(200);
    admin("POST", path).body(json("{'description':'kept'}")).send().expect(200);
    assertThat(Stream.of(key, session, role))
        .allSatisfy(each -> assertThat(readableBy(each)).containsExactly("a"));
    url.send().expect(403);
    assertThat(explain("owner", "GET", "/c/b", "&access_key=" + key.id()))
        .endsWith(
            "No statement of the access key's policy allows s3:GetObject on arn:aws:s3:::c/b");

    admin("POST", path).body(json("{'policy':null}")).send().expect(200);
    assertThat(readableBy(session)).hasSize(3);
  }

  @Test
  void neitherKindOfPolicyAddsARight() {
    server.addUser(account, "joe");
    grant("joe", "reader", ALL_BUT_Z);
    assertThat(readableBy(keyOf("joe", EVERYTHING))).containsExactly("a", "b");
    String withoutA = document(EVERYTHING, statement("Deny", "s3:*", "c/a"));
    assertThat(readableBy(keyOf("joe").temporary(assumeRole("reader", withoutA))))
        .containsExactly("b");
  }

  @Test
  void aBadSessionPolicyGetsNoKey() {
    grant("owner", "all", EVERYTHING);
    for (String policy : List.of("", "{}", document(EVERYTHING + ",'Principal':'*'"))) {
      Http.Response reply = keyOf("owner").sts(assumeRole("all", policy)).send();
      assertThat(S3Key.error(reply)).isEqualTo("400 MalformedPolicyDocument");
    }
  }

  @Test
  void anotherFrontEndIsNotToldThatANarrowedKeyIsItsUser() {
    for (S3Key key : List.of(keyOf("owner"), keyOf("owner", ALL_BUT_Z))) {
      String body =
          json("{'access_key_id':'%s','signature':'%s','string_to_sign':'%s'}")
              .formatted(
                  key.id(),
                  key.signV2("GET"),
                  Base64.getEncoder().encodeToString("GET".getBytes(UTF_8)));
      int expected = readableBy(key).size() == 3 ? 200 : 404;
      server.admin("POST", ".s3-verify").body(body).send().expect(expected);
      server
          .http()
          .get("/auth/aws-auth/" + key.id())
          .admin(".super_admin", server.superAdminKey())
          .send()
          .expect(expected);
    }
  }

  @Test
  void aStoreThatOldNodesShareTakesNoAwsPolicy() throws IOException {
    grant("owner", "all", EVERYTHING);
    S3Key key = keyOf("owner");
    String policy = "{\"policy\":" + document(EVERYTHING) + "}";
    setFormat(1);
    try {
      for (Http.Request request :
          List.of(
              admin("PUT", ".policies/p").body(document(EVERYTHING)),
              admin("POST", "owner/.keys").body(policy),
              admin("POST", "owner/.keys/" + key.id()).body(policy),
              key.sts(assumeRole("all", document(EVERYTHING))).signed())) {
        assertThat(request.send().expect(409).text()).contains("gatehouse upgrade");
      }
    } finally {
      setFormat(2);
    }
    assertThat(admin("GET", "owner/.keys").send().text()).doesNotContain("policy");
  }

  private void setFormat(int version) throws IOException {
    byte[] json = ("{\"version\":" + version + "}").getBytes(UTF_8);
    server.files.put(
        new ContainerPath("AUTH_.auth", ".format").object("version"),
        new Upload(new ByteArrayInputStream(json), "application/json", Map.of()));
  }

  @Test
  void theCommandsTakeAFileAsWindowsSavesIt(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("p.json"), document(ALL_BUT_Z).replace(",", ",\r\n"), UTF_16);
    String option = "--policy-file=" + file;
    gatehouse("set-policy", option, account, "p").succeeded();
    assertThat(gatehouse("list-policies", account, "p").succeeded()).contains("arn:aws:s3:::c/z");

    List<String> made =
        gatehouse("add-access-key", option, account, "owner")
            .succeeded()
            .lines()
            .map(line -> line.replaceFirst(".* = ", ""))
            .toList();
    S3Key key = new S3Key(server.http(), server.clock, made.get(0), made.get(1));
    assertThat(readableBy(key)).containsExactly("a", "b");
    assertThat(
            gatehouse("explain", "--access-key", key.id(), account + ":owner", "GET", "/c/z").out())
        .contains("Statement[1] of the access key's policy denies");

    Files.writeString(file, "\uFEFF" + document(EVERYTHING + ",'Sids':'a'"));
    assertThat(gatehouse("set-access-key", option, account, "owner", key.id()).failedWith(1))
        .contains("p.json", "at Statement[0].Sids");
    gatehouse("set-access-key", "--no-policy", account, "owner", key.id()).succeeded();
    assertThat(readableBy(key)).hasSize(3);
  }

  private Shell.Result gatehouse(String command, String... arguments) {
    Stream<String> start =
        Stream.of(command, "-A", server.url() + "/auth/", "-K", server.superAdminKey());
    return InProcessCli.run(
        Map.of(), Stream.concat(start, Stream.of(arguments)).toArray(String[]::new));
  }
}
