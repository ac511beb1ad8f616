package dev.gatehouse.server.buckets;

import static dev.gatehouse.testkit.Eventually.soon;
import static dev.gatehouse.testkit.S3Key.elements;
import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class BucketPolicyTest extends BucketFixture {
  private static final String DENIED = "403 AccessDenied";
  private static final String ALL_OF_S3 = "{'Effect':'Allow','Action':'s3:*','Resource':'*'}";

  @Test
  void aPolicyIsStoredShownAndRemoved() {
    assertThat(error(key.send("GET", bucket + "?policy"))).isEqualTo("404 NoSuchBucketPolicy");
    assertThat(error(key.send("GET", bucket + "?policyStatus")))
        .isEqualTo("404 NoSuchBucketPolicy");
    putPolicy(statement("Allow", arn(account, "root"), "*", "/*")).expect(204);
    assertThat(elements(key.send("GET", bucket + "?policyStatus"), "IsPublic"))
        .containsExactly("false");
    assertThat(gatehouse(folder, "check").out()).doesNotContain(bucket + " is public");
    putPolicy(publicPrefix()).expect(204);
    assertThat(key.send("GET", bucket + "?policy").text()).isEqualTo(document(publicPrefix()));
    assertThat(elements(key.send("GET", bucket + "?policyStatus"), "IsPublic"))
        .containsExactly("true");
    assertThat(gatehouse(folder, "check").out()).contains(bucket + " is public");
    assertThat(unsigned("GET", bucket + "/public/o").text()).isEqualTo("open");
    assertThat(owner.anonymous().read(bucket + "/public/o")).isEqualTo("open");
    assertThat(error(unsigned("GET", bucket + "/secret"))).isEqualTo(DENIED);
    assertThat(error(unsigned("GET", bucket))).isEqualTo(DENIED);
    assertThat(error(unsigned("DELETE", bucket + "/public/o"))).isEqualTo(DENIED);

    key.send("DELETE", bucket + "?policy").expect(204);
    assertThat(error(unsigned("GET", bucket + "/public/o"))).isEqualTo(DENIED);
    assertThat(owner.read(bucket + "/public/o")).isEqualTo("open");
  }

  @Test
  void aBadPolicyIsRefusedWithItsPlaceAndChangesNothing() {
    putPolicy(publicPrefix()).expect(204);
    assertMalformed(
        putPolicy(statement("Allow", ANYONE, "GetObjekt", "/*")), "Statement[0].Action");
    assertMalformed(putPolicy(statement("Allow", ANYONE, "*", "x/*")), "in this bucket");
    for (String nobody : List.of("user/nobody", "role/nobody", "user/../x", "user/.services")) {
      assertMalformed(putPolicy(statement("Deny", arn(account, nobody), "*", "")), "not exist");
    }
    assertMalformed(putPolicy(statement("Deny", arn("..", "root"), "*", "")), "not exist");
    assertMalformed(key.request("PUT", bucket + "?policy").body("{").send(), "refused");
    assertMalformed(key.send("PUT", bucket + "?policy"), "refused");
    assertThat(key.send("GET", bucket + "?policy").text()).isEqualTo(document(publicPrefix()));
  }

  private static void assertMalformed(Http.Response reply, String cause) {
    assertThat(error(reply)).isEqualTo("400 MalformedPolicy");
    assertThat(reply.text()).contains(cause);
  }

  @Test
  void aDenyHoldsOnBothFacesForEveryCredential() {
    owner.post(bucket).header("X-Container-Read", ".r:*").send().expect(204);
    String password =
        server
            .admin("POST", account + "/owner/.app-passwords")
            .body("{\"name\":\"n\"}")
            .send()
            .json()
            .path("secret")
            .asText();
    String jwt =
        server
            .http()
            .post("/auth/v1/users/" + account + ":owner")
            .body("{\"password\":\"testing\"}")
            .send()
            .json()
            .path("token")
            .asText();
    String scopes = "{'expires':60,'scopes':[{'routes':['/**'],'methods':['GET']}]}";
    String macaroon =
        server
            .http()
            .post("/auth/v2/.macaroons")
            .token(owner.token())
            .body(scopes.replace('\'', '"'))
            .send()
            .json()
            .path("GET")
            .asText();
    S3Key temporary = key.temporary("Action=GetSessionToken");
    Session reseller = server.addUser(other, "boss", "Reseller-Admin").visiting(owner);
    String secret = bucket + "/secret";
    List<Http.Request> reads =
        List.of(
            owner.get(secret),
            owner.anonymous().get(secret),
            owner.anonymous().get(secret).header("Authorization", "Bearer " + jwt),
            owner.anonymous().get(secret).header("Authorization", "Macaroon " + macaroon),
            server.logIn(account + ":owner", password).get(secret),
            reseller.get(secret),
            owner.put(bucket + "/copy").header("X-Copy-From", secret),
            owner.request("COPY", secret).header("Destination", bucket + "/copy"),
            server.http().get(secret),
            key.request("GET", secret).signed(),
            key.request("GET", secret).presigned(60),
            key.request("PUT", bucket + "/copy").header("x-amz-copy-source", secret).signed(),
            temporary.request("GET", secret).signed());
    assertThat(reads).allSatisfy(read -> assertThat(read.send().status()).isIn(200, 201));
    owner.delete(bucket + "/copy").expect(204);

    putPolicy(statement("Deny", ANYONE, "GetObject", "/secret")).expect(204);
    for (Http.Request read : reads) {
      Http.Response reply = read.send();
      assertThat(reply.status()).isIn(401, 403);
      assertThat(reply.text()).contains("DenyIt").doesNotContain("hidden");
    }
    owner.head(bucket + "/copy").expect(404);
    assertThat(owner.read(bucket + "/public/o")).isEqualTo("open");
  }

  @Test
  void eachKeyOfAMultiDeleteMeetsTheDeny() {
    putPolicy(statement("Deny", ANYONE, "DeleteObject", "/secret")).expect(204);
    String keys = "<Object><Key>secret</Key></Object><Object><Key>public/o</Key></Object>";
    Http.Response reply =
        key.request("POST", bucket + "?delete").body("<Delete>" + keys + "</Delete>").send();
    assertThat(elements(reply, "Code")).containsExactly("AccessDenied");
    assertThat(owner.read(bucket)).isEqualTo("secret\n");
  }

  @Test
  void anOwnerCanRemoveAPolicyThatDeniesEverything() {
    putPolicy(statement("Deny", ANYONE, "*", "*")).expect(204);
    owner.get(bucket).send().expect(403);
    assertThat(error(key.send("DELETE", bucket))).isEqualTo(DENIED);
    assertThat(key.send("GET", bucket + "?policy").text()).contains("DenyIt");
    // To Swift, this is the deletion of the container.
    owner.delete(bucket + "?policy").expect(403);
    key.send("DELETE", bucket + "?policy").expect(204);
    owner.get(bucket).send().expect(200);
  }

  @Test
  void nobodyButAnOwnerSeesOrChangesWhoMayUseABucket() {
    S3Key joe = newUser(account, "joe");
    giveRole(account, "joe", ALL_OF_S3);
    String everything = statement("Allow", ANYONE, "*", "*");
    putPolicy(everything).expect(204);
    for (S3Key caller :
        List.of(joe, newUser(other, "boss", "Admin"), key.temporary("Action=GetSessionToken"))) {
      caller.send("GET", bucket + "/secret").expect(200);
      for (String method : List.of("GET", "PUT", "DELETE")) {
        assertThat(error(caller.send(method, bucket + "?policy"))).isEqualTo(DENIED);
        assertThat(error(caller.send(method, bucket + "?publicAccessBlock"))).isEqualTo(DENIED);
      }
    }
    assertThat(error(unsigned("DELETE", bucket + "?policy"))).isEqualTo(DENIED);
    assertThat(key.send("GET", bucket + "?policy").text()).isEqualTo(document(everything));
  }

  @Test
  void inOneAccountTheBucketsAllowSufficesUnlessItNamesOnlyTheAccount() {
    S3Key joe = newUser(account, "joe");
    putPolicy(statement("Allow", arn(account, "root"), "GetObject", "/*")).expect(204);
    assertThat(error(joe.send("GET", bucket + "/secret"))).isEqualTo(DENIED);
    putPolicy(statement("Allow", arn("AUTH_" + account, "user/joe"), "GetObject", "/*"))
        .expect(204);
    joe.send("GET", bucket + "/secret").expect(200);

    giveRole(account, "joe", ALL_OF_S3.replace("Allow", "Deny"));
    assertThat(error(joe.send("GET", bucket + "/secret"))).isEqualTo(DENIED);
  }

  @Test
  void acrossAccountsBothMustAllow() {
    S3Key boss = newUser(other, "boss", "Admin");
    S3Key ann = newUser(other, "ann");
    assertThat(error(boss.send("GET", bucket + "/secret"))).isEqualTo(DENIED);
    putPolicy(statement("Allow", arn(other, "root"), "GetObject", "/*")).expect(204);
    boss.send("GET", bucket + "/secret").expect(200);
    assertThat(error(ann.send("GET", bucket + "/secret"))).isEqualTo(DENIED);
    giveRole(other, "ann", ALL_OF_S3);
    ann.send("GET", bucket + "/secret").expect(200);
    assertThat(error(ann.send("DELETE", bucket + "/secret"))).isEqualTo(DENIED);
  }

  @Test
  void notPrincipalSparesOnlyThoseThatItNames() {
    S3Key second = newUser(account, "second", "Admin");
    String deny = statement("Deny", arn(account, "user/owner"), "GetObject", "/*");
    putPolicy(deny.replace("Principal", "NotPrincipal")).expect(204);
    key.send("GET", bucket + "/secret").expect(200);
    assertThat(error(second.send("GET", bucket + "/secret"))).isEqualTo(DENIED);
  }

  @Test
  void aNamesakeOfAUserOrARoleGetsNothing() {
    S3Key joe = newUser(account, "joe");
    giveRole(account, "owner", ALL_OF_S3.replace("s3:*", "s3:ListBucket"));
    String byRole = statement("Allow", arn(account, "role/r"), "GetObject", "/*");
    putPolicy(
            statement("Allow", arn(account, "user/joe"), "GetObject", "/*"),
            byRole.replace("AllowIt", "Role"))
        .expect(204);
    joe.send("GET", bucket + "/secret").expect(200);
    key.assume(account, "r").send("GET", bucket + "/secret").expect(200);

    server.admin("DELETE", account + "/joe").send().expect(204);
    server.admin("DELETE", account + "/.roles/r").send().expect(204);
    server.admin("DELETE", account + "/.policies/p").send().expect(204);
    giveRole(account, "owner", ALL_OF_S3.replace("s3:*", "s3:ListBucket"));
    assertThat(error(newUser(account, "joe").send("GET", bucket + "/secret"))).isEqualTo(DENIED);
    assertThat(error(key.assume(account, "r").send("GET", bucket + "/secret"))).isEqualTo(DENIED);
    assertThat(gatehouse(folder, "check").out()).contains(":user/joe, which has been deleted");
  }

  @Test
  void aNamesakeOfABucketInheritsNothingEvenAfterACrash() {
    for (boolean crash : List.of(false, true)) {
      putPolicy(publicPrefix()).expect(204);
      unsigned("GET", bucket + "/public/o").expect(200);
      owner.delete(bucket + "/public/o").expect(204);
      owner.delete(bucket + "/secret");
      server.watched.after(
          call -> {
            if (crash && call.method().equals("deleteContainer")) {
              server.watched.stop();
            }
          });
      owner.delete(bucket).expect(204);
      server.watched.heal();
      assertThat(gatehouse(folder, "check").out().contains("deleted bucket AUTH_" + account))
          .isEqualTo(crash);

      owner.put(bucket).send().expect(201);
      owner.upload(bucket + "/public/o", "new");
      assertThat(error(unsigned("GET", bucket + "/public/o"))).isEqualTo(DENIED);
      assertThat(error(key.send("GET", bucket + "?policy"))).isEqualTo("404 NoSuchBucketPolicy");
    }
  }

  @Test
  void aPolicyThatLandsAfterItsBucketWasReplacedDoesNotHold() {
    owner.delete(bucket + "/public/o");
    owner.delete(bucket + "/secret");
    server.watched.before(
        call -> {
          if (call.method().equals("put") && call.target().contains(".bucket_policies/AUTH_")) {
            server.watched.heal();
            owner.delete(bucket).expect(204);
            owner.put(bucket).send().expect(201);
          }
        });
    putPolicy(publicPrefix()).expect(204);
    owner.upload(bucket + "/public/o", "new");
    assertThat(error(unsigned("GET", bucket + "/public/o"))).isEqualTo(DENIED);
  }

  @Test
  void aDamagedPolicyClosesItsBucketUntilAnOwnerRemovesIt() throws IOException {
    putPolicy(publicPrefix()).expect(204);
    plant(server, ".bucket_policies", "AUTH_" + account + bucket, "{");
    assertThat(owner.get(bucket + "/secret").send().expect(403).text()).contains("damaged");
    assertThat(gatehouse(folder, "check").out()).contains(bucket + " is damaged");
    key.send("DELETE", bucket + "?policy").expect(204);
    assertThat(owner.read(bucket + "/secret")).isEqualTo("hidden");
  }

  @Test
  void aWarmRequestReadsNothingForThePolicyAndAnotherNodeFollowsAChange() {
    putPolicy(publicPrefix()).expect(204);
    for (int round = 0; round < 2; round++) {
      server.watched.drain();
      unsigned("GET", bucket + "/public/o").expect(200);
      key.send("GET", bucket + "/secret").expect(200);
      owner.head("/made-up-" + round).expect(404);
    }
    assertThat(callsToAuthAccount()).isEmpty();

    try (InProcessServer second = new InProcessServer(folder.resolve("store"), GLOBAL)) {
      Http.Request read = second.http().get(bucket + "/public/o");
      read.send().expect(200);
      key.send("DELETE", bucket + "?policy").expect(204);
      soon(() -> read.send().expect(403));
    }
  }

  @Test
  void theCheckerNamesTheStatementButOnlyToAnOwner() {
    server.addUser(other, "boss", "Admin");
    putPolicy(publicPrefix(), statement("Deny", ANYONE, "*", "/secret")).expect(204);
    for (String path : List.of(owner.storagePath() + bucket, bucket)) {
      String anonymous = ".explain?method=GET&path=" + path;
      assertThat(server.admin("GET", anonymous + "/public/o").send().text())
          .contains("Statement[0]", "AllowIt", "bucket's policy allows s3:GetObject");
      assertThat(server.admin("GET", anonymous + "/secret").send().text())
          .contains("Statement[1]", "DenyIt");
      for (String object : List.of("/public/o", "/secret")) {
        Http.Request byStranger =
            server.http().get("/auth/v2/" + anonymous + object + "&user=" + other + ":boss");
        assertThat(byStranger.admin(other + ":boss", "testing").send().expect(200).text())
            .doesNotContain("Statement");
      }
    }
    assertThat(unsigned("GET", bucket + "/secret").text()).doesNotContain("Statement");
  }

  @Test
  void thePublicAccessBlockHoldsAgainstPoliciesAndContainerAcls() {
    assertThat(error(key.send("GET", bucket + "?publicAccessBlock")))
        .isEqualTo("404 NoSuchPublicAccessBlockConfiguration");
    block("BlockPublicPolicy", "true").expect(200);
    assertThat(error(putPolicy(publicPrefix()))).isEqualTo(DENIED);
    block("BlockPublicAcls", "true").expect(200);
    owner.post(bucket).header("X-Container-Read", ".r:example.com").send().expect(400);
    owner.post(bucket).header("X-Container-Read", other).send().expect(204);
    unsigned("GET", bucket + "/public/o").expect(403);

    block("IgnorePublicAcls", "true").expect(200);
    owner.post(bucket).header("X-Container-Read", ".r:*").send().expect(204);
    putPolicy(publicPrefix()).expect(204);
    owner.anonymous().get(bucket + "/secret").send().expect(401);
    unsigned("GET", bucket + "/public/o").expect(200);
    owner.post(bucket).header("X-Remove-Container-Read", "x").send().expect(204);

    block("RestrictPublicBuckets", "true").expect(200);
    unsigned("GET", bucket + "/public/o").expect(403);
    newUser(other, "boss", "Admin").send("GET", bucket + "/public/o").expect(403);
    newUser(account, "joe").send("GET", bucket + "/public/o").expect(200);

    assertThat(error(block("BlockPublicAcl", "true"))).isEqualTo("400 MalformedXML");
    assertThat(error(block("BlockPublicAcls", "yes"))).isEqualTo("400 MalformedXML");
    assertThat(key.send("GET", bucket + "?publicAccessBlock").text())
        .contains("<RestrictPublicBuckets>true<", "<BlockPublicAcls>false<");
    key.send("DELETE", bucket + "?publicAccessBlock").expect(204);
    unsigned("GET", bucket + "/public/o").expect(200);
  }

  private Http.Response block(String setting, String value) {
    String root = "PublicAccessBlockConfiguration";
    return key.request("PUT", bucket + "?publicAccessBlock")
        .body("<%s><%s>%s</%s></%s>".formatted(root, setting, value, setting, root))
        .send();
  }
}
