package dev.gatehouse.internal.javaapi;

import static dev.gatehouse.GatehouseException.Kind.EXISTS;
import static dev.gatehouse.GatehouseException.Kind.INVALID;
import static dev.gatehouse.GatehouseException.Kind.NOT_ALLOWED;
import static dev.gatehouse.GatehouseException.Kind.NOT_FOUND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.testkit.WatchedStore;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Accounts and users through the Java API, as the routes and a second node then see them. */
class JavaApiTest extends JavaApiFixture {
  @Test
  void aSignUpMakesAnAccountWithItsAdmin() {
    Gatehouse.Account made = api.signUp(account, "ann", PASSWORD, "editors");

    assertThat(node.admin("GET", account).send().json().path("account_id").asText())
        .isEqualTo(made.id());
    assertThat(otherApi.findAccount(account)).contains(made);
    assertThat(otherApi.listAccounts()).contains(account);
    Gatehouse.User ann = otherApi.findUser(account, "ann").orElseThrow();
    assertThat(ann.isAdmin()).isTrue();
    assertThat(ann.groups()).containsExactly("editors");
    assertThat(other.send(other.http.get("/edit").token(token("ann")))).isEqualTo(200);
  }

  @Test
  void creatingWhatExistsThrowsAndChangesNothing() {
    api.signUp(account, "ann", PASSWORD);

    refused(EXISTS, () -> api.signUp(account, "eve", PASSWORD));
    refused(EXISTS, () -> api.createAccount(account));
    refused(EXISTS, () -> api.createUser(account, "ann", "another long password"));
    refused(EXISTS, () -> api.invite(account, "ann", "editors"));
    assertThat(api.listUsers(account)).containsExactly("ann");
    assertThat(node.send(node.http.get("/edit").token(token("ann")))).isEqualTo(403);
  }

  @Test
  void ofSignUpsThatRaceOnTwoNodesOneWins() {
    CyclicBarrier start = new CyclicBarrier(4);
    ExecutorService threads = Executors.newFixedThreadPool(4);
    List<CompletableFuture<String>> tries =
        Stream.of(0, 1, 2, 3)
            .map(n -> CompletableFuture.supplyAsync(() -> race(start, n), threads))
            .toList();
    List<String> results = tries.stream().map(CompletableFuture::join).sorted().toList();
    threads.shutdown();

    assertThat(results.subList(0, 3)).containsOnly("EXISTS");
    assertThat(api.listUsers(account)).containsExactly(results.get(3));
  }

  private String race(CyclicBarrier start, int n) {
    try {
      start.await();
      (n % 2 == 0 ? api : otherApi).signUp(account, "user" + n, PASSWORD);
      return "user" + n;
    } catch (GatehouseException e) {
      return e.kind().name();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void aSignUpThatFailsLeavesTheNameFree() {
    refused(INVALID, () -> api.signUp(account, "ann", "short"));
    refused(INVALID, () -> api.signUp(account, "ann", PASSWORD + "\0"));
    refused(INVALID, () -> api.signUp(account, ".admin", PASSWORD));
    refused(INVALID, () -> api.signUp(account, "ann", PASSWORD, ".reseller_admin"));
    node.watched.before(
        call -> {
          if (call.method().equals("put") && call.target().endsWith(".auth/" + account + "/ann")) {
            throw WatchedStore.outage();
          }
        });
    assertThatExceptionOfType(StoreException.class)
        .isThrownBy(() -> api.signUp(account, "ann", PASSWORD, "editors"));
    node.watched.heal();

    assertThat(api.findAccount(account)).isEmpty();
    assertThat(problems()).isEmpty();
    api.signUp(account, "ann", PASSWORD);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", ".admin", ".application", "ldap", "ufds", "*", "AUTH_x", "a:b", "a/b", "a,b"})
  void anAccountNameCannotForgeAGroup(String name) {
    refused(INVALID, () -> api.signUp(name, "ann", PASSWORD));
    refused(INVALID, () -> api.createAccount(name));
    assertThat(api.findAccount(name)).isEmpty();
    assertThat(api.findUser(name, "ann")).isEmpty();
  }

  @Test
  void onlyTheApplicationItselfTakesANameThatRoutesAdmit() {
    refused(EXISTS, () -> api.signUp("staff", "eve", PASSWORD));

    assertThat(api.createAccount("staff").name()).isEqualTo("staff");
  }

  @Test
  void noVisitorTakesTheAccountOfBareNames() {
    refused(EXISTS, () -> api.signUp("default", "eve", PASSWORD));

    assertThat(api.findAccount("default")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {".admin", ".reseller_admin", "other/editors", "*", "a,b", ""})
  void aGroupNameGivesNoOtherRight(String group) {
    api.signUp(account, "ann", PASSWORD, "editors");

    refused(INVALID, () -> api.setGroups(account, "ann", "fine", group));
    refused(INVALID, () -> api.createUser(account, "bob", PASSWORD, group));
    refused(INVALID, () -> api.invite(account, "bob", group));
    assertThat(api.listUsers(account)).containsExactly("ann");
    assertThat(api.findUser(account, "ann").orElseThrow().groups()).containsExactly("editors");
  }

  @Test
  void itCannotReachAResellerAdminOrTheSuperAdmin() {
    node.addAccount(account);
    String token = node.addUser(account + "/root", AdminLevel.RESELLER_ADMIN);

    refused(NOT_ALLOWED, () -> api.setPassword(account, "root", PASSWORD));
    refused(NOT_ALLOWED, () -> api.createResetLink(account, "root", Duration.ofHours(1)));
    refused(NOT_ALLOWED, () -> api.setAdmin(account, "root", false));
    refused(NOT_ALLOWED, () -> api.setGroups(account, "root", "editors"));
    refused(NOT_ALLOWED, () -> api.setUserSuspended(account, "root", true));
    refused(NOT_ALLOWED, () -> api.setAccountSuspended(account, true));
    refused(NOT_ALLOWED, () -> api.deleteUser(account, "root"));
    refused(NOT_ALLOWED, () -> api.setPassword(".super_admin", ".super_admin", PASSWORD));
    assertThat(api.findUser(".super_admin", ".super_admin")).isEmpty();
    assertThat(node.use(token)).isEqualTo(200);
  }

  @Test
  void eachChangeReachesAnotherNode() {
    api.createAccount(account);
    api.createUser(account, "bob", PASSWORD, "readers");
    String token = token("bob");
    assertThat(editAfterPoll(token)).isEqualTo(403);

    api.setGroups(account, "bob", "editors");
    assertThat(editAfterPoll(token)).isEqualTo(200);
    api.setUserSuspended(account, "bob", true);
    assertThat(editAfterPoll(token)).isEqualTo(401);
    api.setUserSuspended(account, "bob", false);
    api.setAccountSuspended(account, true);
    assertThat(otherApi.findAccount(account).orElseThrow().isSuspended()).isTrue();
    assertThat(otherApi.findUser(account, "bob").orElseThrow().isSuspended()).isTrue();
    assertThat(editAfterPoll(token)).isEqualTo(401);
    api.setAccountSuspended(account, false);
    assertThat(editAfterPoll(token)).isEqualTo(200);
    api.setGroups(account, "bob");
    assertThat(editAfterPoll(token)).isEqualTo(403);
    refused(INVALID, () -> api.setPassword(account, "bob", "short"));
    api.setPassword(account, "bob", "another long password");
    assertThat(editAfterPoll(token)).isEqualTo(401);
    api.setAdmin(account, "bob", true);
    other
        .http
        .get("/auth/v2/" + account)
        .admin(account + ":bob", "another long password")
        .send()
        .expect(200);

    refused(NOT_ALLOWED, () -> api.deleteAccount(account));
    api.deleteUser(account, "bob");
    refused(NOT_FOUND, () -> api.deleteUser(account, "bob"));
    api.deleteAccount(account);
    refused(NOT_FOUND, () -> api.listUsers(account));
    refused(NOT_FOUND, () -> api.createUser(account, "bob", PASSWORD));
    assertThat(problems()).isEmpty();
  }

  private int editAfterPoll(String token) {
    other.poll();
    return other.send(other.http.get("/edit").token(token));
  }

  @Test
  void changesAreAuditedAsTheRoutesAre() throws IOException {
    api.signUp(account, "ann", PASSWORD);
    refused(EXISTS, () -> api.signUp(account, "eve", PASSWORD));
    String secret = api.invite(account, "bob", "editors").getFragment();

    String path = "PUT /auth/v2/" + account;
    assertThat(audit())
        .containsExactly(
            "change 201 java .application:.application " + path,
            "change 201 java .application:.application " + path + "/ann",
            "change 409 java  " + path,
            "change 201 java .application:.application " + path + "/bob",
            "change 201 java .application:.application POST /auth/v2/"
                + account
                + "/bob/.invitation");
    assertThat(auditFile).content().doesNotContain(PASSWORD, secret);
    assertThat(node.admin("GET", account + "/.activity").send().expect(200).text())
        .contains(".application:.application", "/bob/.invitation");
  }
}
