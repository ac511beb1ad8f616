package dev.gatehouse.internal.admin.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.model.Credential.Scheme;
import dev.gatehouse.internal.admin.model.Model.Account;
import dev.gatehouse.internal.admin.model.Model.Ask;
import dev.gatehouse.internal.admin.model.Model.Group;
import dev.gatehouse.internal.admin.model.Model.Person;
import dev.gatehouse.internal.admin.model.Model.Policy;
import dev.gatehouse.internal.admin.model.Model.Rank;
import dev.gatehouse.internal.admin.model.Model.RoleSlot;
import dev.gatehouse.internal.admin.model.Model.Rule;
import dev.gatehouse.testkit.Http;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/**
 * Opens each run with every way to take access away, while both nodes have the credentials in
 * memory and no other event is on its way. Chance alone seldom arranges that.
 */
final class Drills {
  private static final String KEY = Changes.KEYS.get(0);
  private static final String OTHER_KEY = Changes.KEYS.get(1);

  private final Holder holder;
  private final TwoNodes nodes;
  private final Dice dice;
  private final Changes changes;
  private final PeopleChanges people;
  private final Person person;
  private final Account account;
  private final Group group;
  private final Policy policy;
  private final RoleSlot role;

  Drills(Holder holder, TwoNodes nodes, Dice dice) {
    this.holder = holder;
    this.nodes = nodes;
    this.dice = dice;
    changes = holder.changes;
    people = holder.people;
    person = holder.person;
    account = person.account;
    group = account.groups.get(0);
    policy = account.policies.get(0);
    role = account.roles.get(0);
  }

  void run() {
    make(changes.createAccount(account));
    make(reading(true, false));
    addUser();
    logOuts();
    sessions();
    suspensions();
    groupsAndRoles();
    policies();
    temporaryUrls();
    changesOfTheUser();
  }

  /** It may read an object through its group's role. */
  private void addUser() {
    make(changes.putUser(person, KEY, Rank.USER));
    make(people.addMember(group, person));
    make(roleOf(List.of(group)));
  }

  private void logOuts() {
    end(Scheme.BROWSER, holder.signIns::signOut);
    end(Scheme.KEYSTONE, holder.signIns::revokeAtKeystone);
    end(Scheme.OAUTH, (jwt, node) -> holder.signIns.revokeAsOAuthClient(jwt, KEY, node));
    end(Scheme.TOKEN, holder.logins::logOut, Scheme.LOCATOR);
    end(Scheme.APP_TOKEN, holder.logins::logOut);
    end(Scheme.JWT, holder.logins::logOutJwt);
    end(Scheme.APP_JWT, holder.logins::logOutJwt);
    ObjIntConsumer<Credential> delete = (key, node) -> holder.make(changes.deleteKey(key), node);
    end(Scheme.APP_PASSWORD, delete, Scheme.APP_TOKEN, Scheme.APP_JWT);
    end(Scheme.S3_V4, delete, Scheme.STS);
    end(Scheme.HTTP_SIGNATURE, delete);
  }

  private void sessions() {
    for (Scheme scheme :
        List.of(
            Scheme.TOKEN,
            Scheme.BROWSER,
            Scheme.JWT,
            Scheme.KEYSTONE,
            Scheme.OAUTH,
            Scheme.APP_TOKEN,
            Scheme.APP_JWT)) {
      holder.live(scheme);
      List<String> ids = holder.sessionIds();
      assertThat(ids).as("The sessions after a login for %s", scheme).hasSize(1);
      end(scheme, (login, node) -> holder.make(people.endSession(login, ids.get(0)), node));
    }
  }

  private void suspensions() {
    drill(holder.oneOfEach(), () -> people.suspend(person, Instant.MAX));
    make(people.suspend(person, Instant.MIN));
    drill(holder.oneOfEach(), () -> people.suspend(account, Instant.MAX));
    make(people.suspend(account, Instant.MIN));
  }

  private void groupsAndRoles() {
    List<Credential> all = new ArrayList<>(holder.oneOfEach());
    all.addAll(holder.limitedTo(role));
    drill(all, () -> people.removeMember(group, person));
    make(people.addMember(group, person));

    Ask groupsPage = new Ask("GET", account, null, group);
    drill(
        List.of(holder.live(Scheme.BROWSER), holder.live(Scheme.TOKEN)),
        any -> groupsPage,
        node -> holder.make(people.deleteGroup(account, group), node));
    make(people.addMember(group, person));
    make(roleOf(List.of(group)));

    drill(usersOfTheRole(), () -> roleOf(List.of()));
    make(roleOf(List.of(group)));
    drill(usersOfTheRole(), () -> changes.deleteRole(account, role));
    make(roleOf(List.of(group)));
  }

  private void policies() {
    drill(usersOfTheRole(), () -> reading(false, false));
    make(reading(true, true));
    make(changes.setAdminLevel(person, Rank.ADMIN));
    drill(usersOfTheRole(), () -> reading(false, true));
    make(reading(true, true));
  }

  /** Needs an admin. A URL is tried on both nodes. */
  private void temporaryUrls() {
    TemporaryUrls urls = new TemporaryUrls(nodes);
    Credential token = holder.live(Scheme.TOKEN);
    for (Supplier<Change> ending :
        List.<Supplier<Change>>of(
            () -> urls.setKey(token, OTHER_KEY), () -> people.suspend(account, Instant.MAX))) {
      make(urls.setKey(token, KEY));
      nodes.pass(2);
      urls.request(account, KEY);
      holder.make(ending.get(), dice.roll(2));
      urls.request(account, KEY);
      nodes.pass(2);
      urls.request(account, KEY);
    }
    make(people.suspend(account, Instant.MIN));
  }

  private void changesOfTheUser() {
    drill(holder.oneOfEach(), () -> changes.setAdminLevel(person, Rank.USER));
    drill(holder.oneOfEach(), () -> changes.logOutEverywhere(person));
    drill(
        holder.oneOfEach(),
        this::usualAsk,
        node -> {
          Change acceptance = people.acceptInvitation(person, "a password of my own", 1 - node);
          holder.make(acceptance, node);
          Http.Request again = nodes.node(1 - node).http.put(acceptance.path).body(acceptance.body);
          assertThat(again.send().status()).as("A link works once").isEqualTo(410);
        });
    drill(holder.oneOfEach(), () -> changes.setPassword(person, KEY));
    drill(holder.oneOfEach(), () -> people.enrol(person, KEY));
    holder.signIns.withCode(person, holder.user(), 0);
    drill(List.of(holder.live(Scheme.JWT)), () -> people.resetSecondFactor(person));
    drill(holder.oneOfEach(), () -> changes.rotateKeys(0));
    drill(holder.oneOfEach(), () -> changes.deleteUser(person));
    addUser();
    holder.oneOfEach();
  }

  private void end(Scheme scheme, ObjIntConsumer<Credential> ending, Scheme... dependents) {
    Credential credential = holder.live(scheme);
    List<Credential> held = new ArrayList<>(List.of(credential));
    List.of(dependents).forEach(dependent -> held.add(holder.live(dependent)));
    drill(held, this::usualAsk, node -> ending.accept(credential, node));
  }

  private void drill(List<Credential> held, Supplier<Change> ending) {
    drill(held, this::usualAsk, node -> holder.make(ending.get(), node));
  }

  /** The ending must hold at once on its node, and after 2 s on the other. */
  private void drill(List<Credential> held, Function<Credential, Ask> ask, IntConsumer ending) {
    int node = dice.roll(2);
    nodes.pass(2);
    assertThat(present(held, ask, node)).as("Before a drill").containsOnly(Verdict.YES);
    assertThat(present(held, ask, 1 - node)).as("Before a drill").containsOnly(Verdict.YES);
    ending.accept(node);
    assertThat(present(held, ask, node)).as("After a drill").contains(Verdict.NO);
    nodes.pass(2);
    assertThat(present(held, ask, 1 - node))
        .as("After a drill")
        .contains(Verdict.NO)
        .doesNotContain(Verdict.UNKNOWN);
  }

  private List<Verdict> present(List<Credential> held, Function<Credential, Ask> ask, int node) {
    return held.stream().map(each -> holder.client.present(each, ask.apply(each), node)).toList();
  }

  private Ask usualAsk(Credential credential) {
    boolean page = credential.scheme == Scheme.BROWSER || credential.scheme == Scheme.LOCATOR;
    return new Ask("GET", account, page ? null : "logs", null);
  }

  private List<Credential> usersOfTheRole() {
    List<Credential> held = new ArrayList<>(holder.limitedTo(role));
    held.add(holder.live(Scheme.TOKEN));
    return held;
  }

  private Change reading(boolean allowed, boolean aws) {
    return changes.putPolicy(account, policy, List.of(new Rule(allowed, "GET", "logs", aws)));
  }

  private Change roleOf(List<Group> groups) {
    return changes.putRole(account, role, policy, List.of(), List.of(), groups);
  }

  private void make(Change change) {
    holder.make(change, 0);
  }
}
