package dev.gatehouse.internal.credential.totp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CodesTest extends SecondFactorFixture {
  @BeforeEach
  void enrolUser() {
    enrol();
  }

  @Test
  void aCodeOpensTheLoginsAndTheAdminRoutes() {
    assertThat(node.use(tokenByCode())).isEqualTo(200);
    asUser("GET", account).header("X-Auth-Code", nextCode()).send().expect(200);
    node.http
        .post("/auth/v1/users/" + name)
        .header("X-Auth-Code", nextCode())
        .body("{\"password\": \"pw\"}")
        .send()
        .expect(200);

    node.http.login(name, "pw").send().expect(401);
    asUser("GET", account).send().expect(401);
    asUser("GET", account).header("X-Auth-Code", wrongCode()).send().expect(403);
  }

  @Test
  void aWrongPasswordLearnsNothingAndUsesUpNoCode() {
    String code = nextCode();

    Http.Response wrong = node.http.login(name, "no").header("X-Auth-Code", code).send();

    assertThat(wrong.expect(401).text()).contains("Wrong user or password");
    logIn(node, code).expect(200);
  }

  @Test
  void aCodeWorksOnceAcrossNodesAndEndsEarlierOnes() {
    assertThat(logIn(node, code()).expect(401).text()).contains("has been used");
    String earlier = nextCode();
    String code = nextCode();

    logIn(node, code).expect(200);

    logIn(other, code).expect(401);
    logIn(other, earlier).expect(401);
  }

  @Test
  void ofRacingLoginsOnlyOneGetsIn() {
    for (String code : List.of(nextCode(), recoveryCodes.get(0))) {
      List<CompletableFuture<Integer>> racing =
          Stream.of(node, other, node, other)
              .map(
                  at ->
                      CompletableFuture.supplyAsync(
                          () -> logIn(at, code).status(), task -> new Thread(task).start()))
              .toList();

      assertThat(racing).map(CompletableFuture::join).containsExactlyInAnyOrder(200, 401, 401, 401);
    }
  }

  @Test
  void eachRecoveryCodeWorksOnceHoweverItIsTyped() {
    assertThat(recoveryCodes).hasSize(10).doesNotHaveDuplicates();

    logIn(node, recoveryCodes.get(3).toUpperCase(Locale.ROOT).replace('-', ' ')).expect(200);

    logIn(other, recoveryCodes.get(3)).expect(401);
    logIn(other, recoveryCodes.get(4)).expect(200);
    JsonNode summary = node.admin("GET", path + "/.second-factor").send().json();
    assertThat(summary.path("recovery_codes_left").asInt()).isEqualTo(8);
  }

  @Test
  void guessesAtAllNodesShareOneWaitThatDoubles() {
    String right = nextCode();
    for (TestNode at : List.of(node, other, node, other, node)) {
      logIn(at, wrongCode()).expect(401);
    }
    assertThat(logIn(other, right).expect(429).header("Retry-After")).isEqualTo("30");

    for (int wait : List.of(60, 120, 240, 480, 960, 1920, 3600, 3600)) {
      pass(Duration.ofHours(1));
      logIn(other, wrongCode()).expect(401);
      assertThat(logIn(node, code()).expect(429).header("Retry-After")).isEqualTo("" + wait);
    }

    logIn(node, recoveryCodes.get(0)).expect(200);
    logIn(node, nextCode()).expect(200);
  }

  @Test
  void onlyTheUsersOwnTokenFromACodeStandsInForOne() {
    String colleagues = node.addUser(account + "/ann", AdminLevel.ADMIN);
    String appToken = node.http.token(name, addAppPassword());

    asUser("POST", path + "/.keys").token(colleagues).send().expect(401);
    asUser("POST", path + "/.keys").token(appToken).send().expect(401);
    asUser("POST", path + "/.keys").token(tokenByCode()).send().expect(201);
  }
}
