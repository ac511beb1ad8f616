package dev.gatehouse.internal.admin.model;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.admin.model.Model.Account;
import dev.gatehouse.internal.admin.model.Model.Group;
import dev.gatehouse.internal.admin.model.Model.Person;
import dev.gatehouse.internal.admin.model.Model.Rank;
import dev.gatehouse.internal.admin.model.Model.RoleSlot;
import dev.gatehouse.internal.admin.model.Model.Suspension;
import dev.gatehouse.internal.admin.model.Model.User;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes up changes of groups, suspensions, app passwords and second factors. */
record PeopleChanges(TwoNodes nodes, Dice dice) {
  private static final int APP_PASSWORD_SECONDS = 100;

  Change addMember(Group group, Person person) {
    Change change = ofMember("PUT", group, person);
    change.possible = () -> Changes.exists(person);
    change.effect =
        outcome -> {
          group.exists().set(outcome, true);
          List<Long> joined = Changes.existing(person).stream().map(User::identity).toList();
          group.members().get(person).replace(outcome, joined);
        };
    return change;
  }

  Change removeMember(Group group, Person person) {
    Change change = ofMember("DELETE", group, person);
    change.possible = () -> Changes.exists(person).and(isListed(group, person));
    change.effect = outcome -> group.members().get(person).set(outcome, 0L);
    return change;
  }

  Change deleteGroup(Account account, Group group) {
    Change change = new Change("groups", account, "DELETE", pathOf(account, group));
    change.possible = () -> exists(group);
    change.reachesResellerAdmin =
        () ->
            account.people.stream()
                .map(person -> person.isResellerAdmin().and(isListed(group, person)))
                .reduce(Verdict.NO, Verdict::or);
    change.effect = outcome -> remove(account, group, outcome);
    return change;
  }

  /** An end of {@link Instant#MIN} resumes. */
  Change suspend(Person person, Instant until) {
    Change change = Changes.ofUser("suspensions", person, "PUT", "/.status");
    change.body = status(until);
    change.possible = () -> Changes.exists(person).and(isUsable(until));
    change.effect =
        outcome ->
            person.suspension.replace(
                outcome,
                Changes.existing(person).stream()
                    .map(user -> new Suspension(user.identity(), until))
                    .toList());
    return change;
  }

  Change suspend(Account account, Instant until) {
    Change change = new Change("suspensions", account, "PUT", account.name + "/.status");
    change.leastLevel = Rank.RESELLER_ADMIN;
    change.reachesResellerAdmin =
        () -> account.people.stream().map(Person::isResellerAdmin).reduce(Verdict.NO, Verdict::or);
    change.body = status(until);
    change.possible = () -> Changes.exists(account).and(isUsable(until));
    change.effect = outcome -> account.suspendedUntil.set(outcome, until);
    return change;
  }

  Instant anyEnd() {
    return dice.chance(40)
        ? Instant.MAX
        : nodes.clock.instant().plusSeconds(dice.pick(List.of(4, 10, 30)));
  }

  Change addAppPassword(Person person, @Nullable RoleSlot role) {
    Change change = Changes.ofUser("app passwords", person, "POST", "/.app-passwords");
    boolean expires = dice.chance(30);
    change.body =
        "{\"name\": \"ci\"%s%s}"
            .formatted(
                expires ? ", \"expires_in\": " + APP_PASSWORD_SECONDS : "",
                role == null ? "" : ", \"role\": \"" + role.name() + "\"");
    if (role != null) {
      change.possible =
          () ->
              Verdict.across(
                  person.state.stored(),
                  user ->
                      Verdict.of(user.exists())
                          .and(Model.isMember(role, person, user, nodes.storeView())));
    }
    change.receiver =
        reply -> {
          Credential password =
              Presenters.appPassword(
                  person,
                  nodes.step() - 1,
                  reply.json().path("id").asText(),
                  reply.json().path("secret").asText());
          password.issuedTo = Changes.existing(person);
          password.role = role;
          password.assumed = role == null ? List.of() : role.state().stored();
          password.expires =
              expires ? nodes.clock.instant().plusSeconds(APP_PASSWORD_SECONDS) : Instant.MAX;
          person.credentials.add(password);
        };
    return change;
  }

  Change enrol(Person person, String key) {
    long step = nodes.step();
    byte[] secret = new byte[32];
    for (int i = 0; i < secret.length; i++) {
      secret[i] = (byte) ('A' + dice.roll(26));
    }
    Totp app = new Totp(new String(secret, US_ASCII));
    Change change =
        new Change(
            "second factors",
            person.account,
            "PUT",
            "/auth/v2/" + person.path() + "/.second-factor");
    change.sender =
        new Change.Sender(
            request -> request.admin(person.toString(), key),
            view -> Model.acceptsPassword(person, key, view));
    change.body =
        "{\"secret\": \"%s\", \"code\": \"%s\"}"
            .formatted(app.secret(), app.codeAt(nodes.clock.instant()));
    change.effect =
        Changes.edit(person, user -> user.opensWith(key) ? user.renewed(step, app.secret()) : user);
    return change;
  }

  Change resetSecondFactor(Person person) {
    long step = nodes.step();
    Change change = Changes.ofUser("second factors", person, "DELETE", "/.second-factor");
    change.possible = () -> person.state.is(user -> !user.factor().isEmpty());
    change.effect =
        Changes.edit(person, user -> user.factor().isEmpty() ? user : user.renewed(step, ""));
    return change;
  }

  /** Sets the password with a link that the super admin has just got from that node. */
  Change acceptInvitation(Person person, String key, int node) {
    long step = nodes.step();
    String link =
        nodes
            .node(node)
            .admin("POST", person.path() + "/.invitation")
            .send()
            .expect(201)
            .json()
            .path("url")
            .asText();
    Change change = new Change("invitations", person.account, "PUT", "/auth/v2/.invitation");
    change.sender = new Change.Sender(request -> request, view -> Verdict.YES);
    change.body =
        "{\"token\": \"%s\", \"password\": \"%s\"}"
            .formatted(link.substring(link.indexOf('#') + 1), key);
    change.effect = Changes.edit(person, user -> user.with(step, key, user.adminLevel(), false));
    return change;
  }

  Change endSession(Credential login, String id) {
    Change change = Changes.ofUser("sessions", login.owner, "DELETE", "/.sessions/" + id);
    change.effect = outcome -> login.revoked.set(outcome, true);
    return change;
  }

  static Verdict exists(Group group) {
    return group.exists().is(exists -> exists);
  }

  static void remove(Account account, Group group, Outcome outcome) {
    group.exists().set(outcome, false);
    group.members().values().forEach(member -> member.set(outcome, 0L));
    account.roles.forEach(role -> role.groups().get(group).set(outcome, false));
  }

  /** An earlier user of the name may be left in the list, by a deletion that broke off. */
  private static Verdict isListed(Group group, Person person) {
    return Verdict.across(
        group.members().get(person).stored(),
        member ->
            member == 0
                ? Verdict.NO
                : person.state.is(user -> user.identity() == member).or(Verdict.UNKNOWN));
  }

  private Verdict isUsable(Instant until) {
    return Verdict.of(until.equals(Instant.MIN) || until.isAfter(nodes.clock.instant()));
  }

  private static String status(Instant until) {
    return until.equals(Instant.MIN) || until.equals(Instant.MAX)
        ? "{\"enabled\": " + until.equals(Instant.MIN) + "}"
        : "{\"enabled\": false, \"until\": \"" + until + "\"}";
  }

  private static Change ofMember(String method, Group group, Person person) {
    String path = pathOf(person.account, group) + "/" + person.name;
    Change change = new Change("groups", person.account, method, path);
    change.target = person;
    return change;
  }

  private static String pathOf(Account account, Group group) {
    return account.name + "/.groups/" + group.name();
  }
}
