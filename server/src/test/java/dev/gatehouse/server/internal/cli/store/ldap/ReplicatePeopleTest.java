package dev.gatehouse.server.internal.cli.store.ldap;

import static dev.gatehouse.testkit.Eventually.soon;
import static dev.gatehouse.testkit.StoreContents.contents;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPResult;
import com.unboundid.ldap.sdk.ResultCode;
import dev.gatehouse.internal.credential.ssh.SshPublicKey;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.GroupsHeader;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.MemoryLdap;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.SshSigner;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ReplicatePeopleTest extends ReplicaFixture {
  private final MemoryLdap ldap = new MemoryLdap();
  private final String ann = person("ann");
  private final String bob = person("bob");

  @AfterEach
  void stopLdap() {
    ldap.close();
  }

  private String person(String uid) {
    return person("uid=" + uid, uid);
  }

  private String person(String rdn, String uid) {
    String dn = rdn + "," + MemoryLdap.BASE;
    ldap.add(
        "dn: " + dn,
        "objectClass: inetOrgPerson",
        "objectClass: extensibleObject",
        "cn: x",
        "sn: x",
        "uid: " + uid);
    return dn;
  }

  private String group(String rdn, String... members) {
    String dn = rdn + "," + MemoryLdap.BASE;
    ldap.add("dn: " + dn, "objectClass: groupOfNames", "member: cn=nobody");
    ldap.replace(dn, "member", members);
    return dn;
  }

  private Shell.Result replicate(String... more) {
    return replicateFrom(ldap.url(), more);
  }

  private Shell.Result replicateFrom(String url, String... more) {
    return gatehouse(
        "replicate",
        List.of(
            url,
            "--no-tls",
            "--bind-dn",
            MemoryLdap.BIND_DN,
            "--account",
            "acme",
            "--base",
            MemoryLdap.BASE,
            "--page-size",
            "2"),
        more);
  }

  private String refused(String... more) {
    Map<String, String> before = contents(server.files);
    String line = replicate(more).failedWith(1);
    assertThat(contents(server.files)).isEqualTo(before);
    return line;
  }

  @Test
  void peopleBecomeUsersWhoKeepAGivenKeyAndWhoseGroupsOpenAcls() {
    String admins = group("cn=admins", ann);
    String devs = group("cn=devs", "UID=Bob, DC=Example");
    ldap.replace(devs, "member", "UID=Bob, DC=Example", group("cn=staff", devs));
    ldap.replace(
        bob, "sshPublicKey", SshPublicKey.parse(SshSigner.ed25519().publicPem()).toOpenSsh());
    replicate("--admin-group", admins).succeeded();
    assertThat(groupsOf("acme", "bob")).containsExactly("ldap/acme/devs", "ldap/acme/staff");
    assertThat(server.admin("GET", "acme/bob/.ssh-keys").send().text()).contains("ssh-ed25519");
    server.tryLogIn("acme:bob", "testing").expect(401);

    Session owner = giveKeyAndLogIn("acme", "ann");
    owner.put("/docs").header("X-Container-Read", "ldap/acme/staff").send().expect(201);
    Session member = giveKeyAndLogIn("acme", "bob");
    member.head("/docs").expect(204);
    assertThat(replicate("--admin-group", admins).succeeded()).isEqualTo("Changed 0 objects.\n");

    ldap.replace(devs, "member", ann);
    ldap.replace(bob, "sshPublicKey");
    replicate("--admin-group", admins).succeeded();
    soon(() -> member.head("/docs").expect(401));
    server.logIn("acme:bob", "testing").head("/docs").expect(403);
    assertThat(server.admin("GET", "acme/bob/.ssh-keys").send().text()).doesNotContain("ed25519");
  }

  private String uuidOf(String account, String user) {
    return Json.text(Json.parseObject(stored(account, user).getBytes(UTF_8)), "uuid");
  }

  @Test
  void onePersonInTwoAccountsIsTwoUsersWithUuidsOfTheirOwn() {
    replicate().succeeded();
    replicate("--account", "beta").succeeded();
    assertThat(uuidOf("acme", "ann")).isNotEqualTo(uuidOf("beta", "ann"));
    gatehouse("check", List.of()).succeeded();
  }

  @Test
  void renamingEveryoneWouldEndTheirKeysAndSoNeedsTheOperatorsWord() {
    ldap.replace(ann, "cn", "Ann");
    ldap.replace(bob, "cn", "Bob");
    replicate().succeeded();
    assertThat(refused("--name-attribute", "cn")).contains("2 of 2", "under their names");
    replicate("--name-attribute", "cn", "--allow-mass-deletion").succeeded();
    assertThat(usersOf("acme")).containsExactly("Ann", "Bob");
  }

  @Test
  void namesForgeNoGroupAndNoRank() {
    for (String name :
        List.of(
            ".admin", ".reseller_admin", "AUTH_beta", "beta:boss", "beta", "x\\,.admin", "a/b")) {
      group("cn=" + name, bob);
    }
    ldap.add("dn: ou=mine," + MemoryLdap.BASE, "objectClass: organizationalUnit");
    group("cn=admins,ou=mine", bob);
    person("cn=first", ".services");
    person("cn=second", "x,.admin");
    withErrors(replicate("--admin-group", group("cn=admins", ann)));

    assertThat(usersOf("acme")).containsExactly("ann", "bob");
    assertThat(groupsOf("acme", "ann")).containsExactly(".admin");
    assertThat(groupsOf("acme", "bob"))
        .containsExactly("ldap/acme/AUTH_beta", "ldap/acme/beta", "ldap/acme/beta:boss");
    assertThat(GroupsHeader.parse("acme:bob,acme,ldap/acme/beta", "").adminLevel())
        .isEqualTo(AdminLevel.USER);
  }

  @Test
  void aHandMadeAccountOrUserIsLeftAlone() {
    server.addUser("beta", "ann");
    assertThat(withErrors(replicate("--account", "beta"))).contains("Ignored the account beta");
    assertThat(usersOf("beta")).containsExactly("ann");

    replicate().succeeded();
    server.admin("DELETE", "acme/bob").send().expect(204);
    server.addUser("acme", "bob", "Admin");
    server.addUser("acme", "joe");
    String handMade = stored("acme", "bob");
    assertThat(withErrors(replicate())).contains("Ignored the user acme:bob");
    ldap.delete(bob);
    assertThat(replicate().succeeded()).doesNotContain("Removed");
    assertThat(usersOf("acme")).containsExactly("ann", "bob", "joe");
    assertThat(stored("acme", "bob")).isEqualTo(handMade);
  }

  @Test
  void aNameThatPassesToAnotherPersonBringsNoKeyWithIt() {
    replicate().succeeded();
    giveKeyAndLogIn("acme", "bob");
    person("cn=another", "bob");
    assertThat(withErrors(replicate())).contains("Another entry of the directory has that name");
    server.logIn("acme:bob", "testing");

    ldap.delete(bob);
    replicate().succeeded();
    assertThat(usersOf("acme")).containsExactly("ann", "bob");
    soon(() -> server.tryLogIn("acme:bob", "testing").expect(401));
  }

  @Test
  void aSearchThatFailsOrIsNotWholeChangesNothing() {
    person("cat");
    replicate().succeeded();
    ldap.delete(bob);
    person("dan");

    for (ResultCode code :
        List.of(ResultCode.SIZE_LIMIT_EXCEEDED, ResultCode.TIME_LIMIT_EXCEEDED, ResultCode.BUSY)) {
      AtomicInteger pages = new AtomicInteger();
      ldap.onResult =
          page -> {
            if (pages.incrementAndGet() == 2) {
              page.setResult(new LDAPResult(page.getMessageID(), code));
            }
          };
      assertThat(refused()).contains(code.getName());
    }
    ldap.onResult = page -> page.setResult(new LDAPResult(page.getMessageID(), ResultCode.SUCCESS));
    assertThat(refused()).contains("did not say whether more pages follow");
    ldap.onResult = page -> {};
    ldap.onSearch = search -> ldap.server.closeAllConnections(false);
    assertThat(refused()).contains("server down");
    ldap.onSearch = search -> {};
    assertThat(refused("--base", "ou=typo," + MemoryLdap.BASE)).contains("no such object");

    ldap.add(
        "dn: ou=far," + MemoryLdap.BASE,
        "objectClass: referral",
        "objectClass: extensibleObject",
        "ref: " + ldap.url() + "/ou=far");
    assertThat(refused("--page-size", "100")).contains("refers to " + ldap.url());
    assertThat(refused("--base", "ou=far," + MemoryLdap.BASE)).contains("'referral'");
  }

  @Test
  void aSearchThatFindsSuspiciouslyLittleNeedsTheOperatorsWord() {
    IntStream.range(0, 11).forEach(n -> person("temp" + n));
    group("cn=devs", bob);
    replicate().succeeded();

    assertThat(refused("--user-filter", "(uid=nobody)")).contains("13 of 13 replicated user");
    assertThat(refused("--user-filter", "(uid=ann)")).contains("12 of 13");
    assertThat(refused("--group-filter", "(cn=nothing)")).contains("any member of any group");
    replicate("--user-filter", "(uid=ann)", "--allow-mass-deletion").succeeded();
    assertThat(usersOf("acme")).containsExactly("ann");
    assertThat(refused("--user-filter", "(uid=nobody)")).contains("1 of 1");
  }

  @Test
  void aPersonThatOnePassOverThePagesMissesIsNotDeleted() {
    replicate().succeeded();
    AtomicBoolean missed = new AtomicBoolean();
    ldap.onEntry =
        found -> {
          if (found.getSearchEntry().getDN().equals(bob) && !missed.getAndSet(true)) {
            found.setSearchEntry(null);
          }
        };
    assertThat(refused()).contains("changed while it was read");
  }

  @Test
  void activeDirectorysRangedMembersAndGuidsAreRead() throws LDAPException {
    List<String> members = List.of(ann, bob, person("cat"));
    String devs = group("cn=devs", ann);
    AtomicInteger served = new AtomicInteger(members.size());
    ldap.onEntry =
        found -> {
          Entry entry = found.getSearchEntry().duplicate();
          entry.removeAttribute("entryUUID");
          entry.removeAttribute("member");
          String asked = found.getRequest().getAttributeList().get(0);
          int first = asked.contains("=") ? Integer.parseInt(asked.replaceAll("\\D", "")) : 0;
          if (entry.getDN().equals(devs) && first < served.get()) {
            entry.setAttribute(
                "member;range=" + first + "-" + (first == 2 ? "*" : first), members.get(first));
          } else if (entry.getDN().startsWith("uid=ann")) {
            entry.setAttribute(
                "objectGUID", HexFormat.of().parseHex("f3e2d1c0b5a4978688990a0b0c0d0e0f"));
          }
          found.setSearchEntry(entry);
        };
    replicate().succeeded();
    assertThat(List.of("ann", "bob", "cat"))
        .allSatisfy(user -> assertThat(groupsOf("acme", user)).containsExactly("ldap/acme/devs"));
    String uuid = uuidOf("acme", "ann");
    ldap.server.modifyDN(ann, "uid=anne", true);
    replicate().succeeded();
    assertThat(uuidOf("acme", "anne")).isEqualTo(uuid);

    served.set(2);
    assertThat(refused()).contains("left out the rest of its member values");
  }

  @Test
  void thePasswordComesFromAFileAsEditorsSaveItAndIsNeverShown() throws IOException {
    Path file = folder.resolve("password");
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE)) {
      Files.writeString(file, "\uFEFF" + MemoryLdap.PASSWORD + "\r\n", charset);
      replicate("--password-file", file.toString()).succeeded();
    }
    Files.writeString(file, "a-wrong-password");
    assertThat(refused("--password-file", file.toString()))
        .contains("invalid credentials")
        .doesNotContain("a-wrong");
    Files.writeString(file, "\n");
    assertThat(refused("--password-file", file.toString())).contains("password is empty");
  }

  @Test
  void aServerWithoutTlsOrWithoutAnAnswerIsAnError() throws IOException {
    assertThat(gatehouse("replicate", List.of(ldap.url(), "--ufds")).failedWith(1))
        .contains("StartTLS with", "use its ldaps:// URL");
    try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      String address = "://127.0.0.1:" + silent.getLocalPort();
      assertThat(replicateFrom("ldap" + address, "--timeout", "1").failedWith(1))
          .contains("timeout");
      assertThat(
              gatehouse("replicate", List.of("ldaps" + address, "--ufds", "--timeout", "1"))
                  .failedWith(1))
          .containsPattern("connect error.*(handshake|time)");
    }
    assertThat(accounts()).isEmpty();
  }

  @Test
  void wrongArgumentsAreNamed() {
    assertThat(gatehouse("replicate", List.of(ldap.url())).failedWith(2)).contains("--ufds");
    assertThat(replicate("--ufds").failedWith(2)).contains("do not go together");
    assertThat(replicate("--follow", "--allow-mass-deletion").failedWith(2)).contains("one run");
    assertThat(replicate("--page-size", "0").failedWith(2)).contains("--page-size");
    assertThat(replicate("--base", "people").failedWith(2)).contains("not a DN");
    assertThat(replicateFrom("ldap://me:hunter2@127.0.0.1").failedWith(1))
        .contains("URL must be")
        .doesNotContain("hunter2");
    assertThat(withErrors(replicate("--account", "AUTH_x"))).contains("cannot start with AUTH_");
    assertThat(accounts()).isEmpty();
  }
}
