package dev.gatehouse.internal.admin.model;

import dev.gatehouse.internal.admin.model.Credential.Scheme;
import dev.gatehouse.internal.admin.model.Model.Account;
import dev.gatehouse.internal.admin.model.Model.Ask;
import dev.gatehouse.internal.admin.model.Model.Group;
import dev.gatehouse.internal.admin.model.Model.Person;
import dev.gatehouse.internal.admin.model.Model.Rank;
import dev.gatehouse.internal.admin.model.Model.RoleSlot;
import dev.gatehouse.internal.admin.model.Model.User;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Chooses each step. It stays with one user for a while, so that what it revokes is in the caches.
 */
final class Driver {
  /** A dead credential is tried this often before it is put aside. */
  private static final int MOST_REFUSALS = 4;

  private final Model model = new Model();
  private final TwoNodes nodes;
  private final Dice dice;
  private final Changes changes;
  private final Logins logins;
  private final Client client;
  private final List<Runnable> moves = new ArrayList<>();

  private Person person = model.accounts.get(0).people.get(0);

  Driver(TwoNodes nodes, Dice dice) {
    this.nodes = nodes;
    this.dice = dice;
    changes = new Changes(model, nodes, dice);
    logins = new Logins(model, nodes);
    client = new Client(nodes);
    add(800, this::request);
    add(
        90,
        () ->
            nodes.pass(
                dice.chance(97)
                    ? dice.pick(List.of(1, 2, 2, 2, 2, 3))
                    : dice.pick(List.of(25, 35, 65, 65, 310))));
    add(8, () -> nodes.setStore(anyNode(), Faults.State.FLAKY));
    add(3, () -> nodes.setStore(anyNode(), Faults.State.CUT_OFF));
    add(60, () -> nodes.setStore(anyNode(), Faults.State.HEALTHY));
    add(1, this::outlastAnOutage);
    add(4, () -> person = dice.pick(dice.pick(model.accounts).people));
    addLogins();
    addSignIns(new SignIns(nodes, logins));
    addTemporaryUrls(new TemporaryUrls(nodes));
    addChanges();
    addPeople(new PeopleChanges(nodes, dice));
  }

  void run(int steps) {
    new Drills(new Holder(model, nodes, dice, client, logins), nodes, dice).run();
    outlastAnOutage();
    long last = nodes.step() + steps;
    while (nodes.step() <= last) {
      if (Changes.exists(person) != Verdict.YES && dice.chance(4)) {
        setUp();
      }
      dice.pick(moves).run();
    }
  }

  private void add(int weight, Runnable move) {
    moves.addAll(Collections.nCopies(weight, move));
  }

  private void addLogins() {
    add(30, () -> logins.logIn(person, likelyKey(), dice.chance(10), anyNode()));
    add(16, () -> logins.logInForJwt(person, likelyKey(), anyNode()));
    add(3, () -> with(Scheme.TOKEN, token -> logins.logOut(token, anyNode())));
    add(4, () -> with(Scheme.JWT, jwt -> logins.logOutJwt(jwt, anyNode())));
    add(4, () -> with(Scheme.JWT, jwt -> logins.refresh(jwt, anyNode())));
    add(14, () -> with(Scheme.TOKEN, token -> logins.mintMacaroon(token, anyNode())));
    add(14, () -> with(Scheme.TOKEN, token -> logins.signLocator(token, anyNode())));
    add(
        20,
        () ->
            with(
                Scheme.S3_V4,
                key -> logins.askSts(key, dice.chance(50) ? anyRole() : null, anyNode())));
  }

  private void addSignIns(SignIns signIns) {
    add(10, () -> person.credentials.add(Presenters.basic(person, nodes.step(), likelyKey())));
    add(16, () -> signIns.inBrowser(person, likelyKey(), anyNode()));
    add(8, () -> endWhileWarm(Scheme.BROWSER, cookie -> signIns.signOut(cookie, anyNode())));
    add(14, () -> signIns.atKeystone(person, likelyKey(), anyNode()));
    add(
        4,
        () -> endWhileWarm(Scheme.KEYSTONE, token -> signIns.revokeAtKeystone(token, anyNode())));
    add(14, () -> signIns.asOAuthClient(person, likelyKey(), anyNode()));
    add(
        4,
        () ->
            endWhileWarm(
                Scheme.OAUTH, jwt -> signIns.revokeAsOAuthClient(jwt, likelyKey(), anyNode())));
    add(20, () -> signIns.withCode(person, dice.pick(person.state.stored()), anyNode()));
  }

  /** Ends a credential that both nodes have just seen, which chance alone seldom does. */
  private void endWhileWarm(Scheme scheme, Consumer<Credential> end) {
    Ask page = new Ask("GET", person.account, null, null);
    with(
        scheme,
        credential -> {
          client.present(credential, page, 0);
          client.present(credential, page, 1);
          end.accept(credential);
          nodes.pass(2);
          client.present(credential, page, 0);
          client.present(credential, page, 1);
        });
  }

  private void addTemporaryUrls(TemporaryUrls urls) {
    add(
        20,
        () ->
            with(
                Scheme.TOKEN,
                token -> {
                  if (Changes.exists(person.account) == Verdict.YES) {
                    make(urls.setKey(token, anyKey()));
                  }
                }));
    add(40, () -> urls.request(person.account, anyKey()));
  }

  private void addChanges() {
    add(2, () -> make(changes.putUser(person, anyKey(), anyAdminLevel())));
    add(2, () -> make(changes.setPassword(person, anyKey())));
    add(2, () -> make(changes.setAdminLevel(person, anyAdminLevel())));
    add(2, () -> make(changes.logOutEverywhere(person)));
    add(1, () -> make(changes.deleteUser(person)));
    add(10, () -> make(changes.addAccessKey(person)));
    add(7, () -> make(changes.addSshKey(person)));
    add(4, () -> with(Scheme.S3_V4, key -> make(changes.deleteKey(key))));
    add(4, () -> with(Scheme.HTTP_SIGNATURE, key -> make(changes.deleteKey(key))));
    add(6, () -> make(changes.putPolicy(person.account, dice.pick(person.account.policies))));
    add(1, () -> make(changes.deletePolicy(person.account, dice.pick(person.account.policies))));
    add(8, () -> make(changes.putRole(person.account, anyRole())));
    add(2, () -> make(changes.deleteRole(person.account, anyRole())));
    add(2, () -> make(changes.rotateKeys(dice.pick(List.of(0, 0, 5, 60)))));
    add(1, this::tearDown);
  }

  private void addPeople(PeopleChanges people) {
    add(12, () -> make(people.addMember(anyGroup(), person)));
    add(7, () -> make(people.removeMember(anyGroup(), person)));
    add(3, () -> make(people.deleteGroup(person.account, anyGroup())));
    add(4, () -> make(people.suspend(person, people.anyEnd())));
    add(10, () -> make(people.suspend(person, Instant.MIN)));
    add(3, () -> make(people.suspend(person.account, people.anyEnd())));
    add(10, () -> make(people.suspend(person.account, Instant.MIN)));
    add(10, () -> make(people.addAppPassword(person, null)));
    add(10, () -> make(people.addAppPassword(person, anyRole())));
    // It is not repeated, since its code would grow old.
    add(4, () -> send(people.enrol(person, likelyKey()), anyNode()));
    add(20, () -> make(people.resetSecondFactor(person)));
    add(6, () -> with(Scheme.APP_PASSWORD, key -> make(changes.deleteKey(key))));
    add(14, () -> with(Scheme.APP_PASSWORD, key -> logins.logInForJwt(key, anyNode())));
    add(2, () -> with(Scheme.APP_TOKEN, token -> logins.logOut(token, anyNode())));
    add(2, () -> with(Scheme.APP_TOKEN, token -> logins.mintMacaroon(token, anyNode())));
    add(2, () -> with(Scheme.APP_JWT, jwt -> logins.logOutJwt(jwt, anyNode())));
    add(3, () -> with(Scheme.APP_JWT, jwt -> logins.refresh(jwt, anyNode())));
  }

  private void setUp() {
    Account account = person.account;
    if (Changes.exists(account) != Verdict.YES) {
      make(changes.createAccount(account));
      account.policies.forEach(policy -> make(changes.putPolicy(account, policy)));
    }
    account.people.stream()
        .filter(missing -> Changes.exists(missing) != Verdict.YES)
        .forEach(missing -> make(changes.putUser(missing, anyKey(), anyAdminLevel())));
    make(changes.putRole(account, anyRole()));
  }

  private void tearDown() {
    if (dice.chance(40)) {
      person.account.people.forEach(each -> make(changes.deleteUser(each)));
    }
    make(changes.deleteAccount(person.account));
  }

  /** Has a node miss a change for longer than its note lasts, which chance alone seldom does. */
  private void outlastAnOutage() {
    int node = anyNode();
    nodes.setStore(node, Faults.State.CUT_OFF);
    send(changes.logOutEverywhere(person), 1 - node);
    nodes.pass(65);
    if (dice.chance(50)) {
      nodes.setStore(node, Faults.State.HEALTHY);
      nodes.pass(2);
    }
    List.copyOf(person.credentials).forEach(credential -> request(credential, node));
  }

  /** Mostly repeats a change that got 503, as a client would. */
  private void make(Change change) {
    int status;
    do {
      int node = anyNode();
      status = send(change, nodes.isCutOff(node) && dice.chance(80) ? 1 - node : node);
    } while (status == 503 && dice.chance(70));
  }

  private int send(Change change, int node) {
    return client.send(change, change.sender == null ? anotherUsersToken(change) : null, node);
  }

  private @Nullable Credential anotherUsersToken(Change change) {
    Person admin = dice.pick(dice.pick(model.accounts).people);
    List<Credential> tokens = admin.holds(Scheme.TOKEN);
    return admin == change.target || tokens.isEmpty() || dice.chance(70)
        ? null
        : tokens.get(tokens.size() - 1);
  }

  private void request() {
    with(
        dice.pick(List.of(Scheme.values())),
        credential -> {
          int node = anyNode();
          request(credential, node);
          request(credential, 1 - node);
        });
  }

  private void request(Credential credential, int node) {
    if (credential.scheme == Scheme.APP_PASSWORD && dice.chance(50)) {
      logins.logIn(credential, dice.chance(5), node);
    } else {
      present(credential, node);
    }
    if (Model.isIntact(credential, nodes.view(node)) == Verdict.NO
        && ++credential.refusals >= MOST_REFUSALS) {
      person.credentials.remove(credential);
    }
  }

  private void present(Credential credential, int node) {
    boolean s3 = credential.scheme.isS3();
    boolean locator = credential.scheme == Scheme.LOCATOR;
    boolean page = locator || (!s3 && dice.chance(50));
    Account account = s3 || dice.chance(85) ? person.account : dice.pick(model.accounts);
    Ask ask =
        new Ask(
            dice.chance(75) ? "GET" : "PUT",
            account,
            page ? null : dice.pick(Model.CONTAINERS),
            page && !locator && dice.chance(55) ? dice.pick(account.groups) : null);
    client.present(credential, ask, node);
  }

  /** Takes one of the user's credentials, if it has any, and more often the latest. */
  private void with(Scheme scheme, Consumer<Credential> use) {
    List<Credential> held = person.holds(scheme);
    if (!held.isEmpty()) {
      use.accept(dice.chance(65) ? held.get(held.size() - 1) : dice.pick(held));
    }
  }

  private String likelyKey() {
    User user = dice.pick(person.state.stored());
    return Changes.KEYS.contains(user.key()) && dice.chance(85) ? user.key() : anyKey();
  }

  private String anyKey() {
    return dice.pick(Changes.KEYS);
  }

  private Rank anyAdminLevel() {
    return dice.pick(
        List.of(Rank.USER, Rank.USER, Rank.USER, Rank.ADMIN, Rank.ADMIN, Rank.RESELLER_ADMIN));
  }

  private Group anyGroup() {
    return dice.pick(person.account.groups);
  }

  private RoleSlot anyRole() {
    return dice.pick(person.account.roles);
  }

  private int anyNode() {
    return dice.roll(2);
  }
}
