package dev.gatehouse.internal.admin.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.internal.admin.model.Credential.Scheme;
import dev.gatehouse.internal.admin.model.Model.Person;
import dev.gatehouse.internal.admin.model.Model.RoleSlot;
import dev.gatehouse.internal.admin.model.Model.User;
import java.util.List;
import java.util.stream.Stream;

/** The user of the {@link Drills}, who gets a working credential of any scheme from node 0. */
final class Holder {
  /** Longer than a drill takes. */
  private static final int MARGIN_SECONDS = 15;

  final Person person;
  final Changes changes;
  final PeopleChanges people;
  final Client client;
  final Logins logins;
  final SignIns signIns;
  private final TwoNodes nodes;

  Holder(Model model, TwoNodes nodes, Dice dice, Client client, Logins logins) {
    this.nodes = nodes;
    this.client = client;
    this.logins = logins;
    person = model.accounts.get(0).people.get(0);
    changes = new Changes(model, nodes, dice);
    people = new PeopleChanges(nodes, dice);
    signIns = new SignIns(nodes, logins);
  }

  User user() {
    return person.state.stored().get(0);
  }

  /** Makes changes that must succeed. */
  void make(Change change, int node) {
    assertThat(client.send(change, null, node)).as("%s", change).isLessThan(300);
  }

  List<Credential> oneOfEach() {
    return Stream.of(Scheme.values()).map(this::live).toList();
  }

  /** Returns an app password and temporary credentials that are limited to the role. */
  List<Credential> limitedTo(RoleSlot role) {
    make(people.addAppPassword(person, role), 0);
    Credential password = newest();
    logins.askSts(live(Scheme.S3_V4), role, 0);
    return List.of(password, newest());
  }

  Credential live(Scheme scheme) {
    Viewpoint later =
        new Viewpoint(
            Outcome.NO_NODE, Long.MAX_VALUE, nodes.clock.instant().plusSeconds(MARGIN_SECONDS));
    return person.holds(scheme).stream()
        .filter(held -> held.role == null && Model.isLive(held, later) == Verdict.YES)
        .findFirst()
        .orElseGet(() -> issue(scheme));
  }

  /** A new scheme does not compile until it is here, and is then in every drill. */
  private Credential issue(Scheme scheme) {
    String key = user().key();
    Runnable issue =
        switch (scheme) {
          case TOKEN -> () -> logins.logIn(person, key, false, 0);
          case S3_V4 -> () -> make(changes.addAccessKey(person), 0);
          case STS -> () -> logins.askSts(live(Scheme.S3_V4), null, 0);
          case HTTP_SIGNATURE -> () -> make(changes.addSshKey(person), 0);
          case JWT -> () -> logins.logInForJwt(person, key, 0);
          case MACAROON -> () -> logins.mintMacaroon(live(Scheme.TOKEN), 0);
          case LOCATOR -> () -> logins.signLocator(live(Scheme.TOKEN), 0);
          case APP_PASSWORD -> () -> make(people.addAppPassword(person, null), 0);
          case APP_TOKEN -> () -> logins.logIn(live(Scheme.APP_PASSWORD), false, 0);
          case APP_JWT -> () -> logins.logInForJwt(live(Scheme.APP_PASSWORD), 0);
          case BROWSER -> () -> signIns.inBrowser(person, key, 0);
          case BASIC -> () -> person.credentials.add(Presenters.basic(person, nodes.step(), key));
          case KEYSTONE -> () -> signIns.atKeystone(person, key, 0);
          case OAUTH -> () -> signIns.asOAuthClient(person, key, 0);
        };
    issue.run();
    assertThat(newest().scheme).isEqualTo(scheme);
    return newest();
  }

  List<String> sessionIds() {
    return nodes
        .node(0)
        .admin("GET", person.path() + "/.sessions")
        .send()
        .expect(200)
        .json()
        .findValuesAsText("id");
  }

  private Credential newest() {
    return person.credentials.get(person.credentials.size() - 1);
  }
}
