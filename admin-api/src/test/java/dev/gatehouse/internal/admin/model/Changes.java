package dev.gatehouse.internal.admin.model;

import static java.util.stream.Collectors.joining;

import dev.gatehouse.internal.admin.model.Credential.Scheme;
import dev.gatehouse.internal.admin.model.Model.Account;
import dev.gatehouse.internal.admin.model.Model.Group;
import dev.gatehouse.internal.admin.model.Model.Membership;
import dev.gatehouse.internal.admin.model.Model.Person;
import dev.gatehouse.internal.admin.model.Model.Policy;
import dev.gatehouse.internal.admin.model.Model.Rank;
import dev.gatehouse.internal.admin.model.Model.Role;
import dev.gatehouse.internal.admin.model.Model.RoleSlot;
import dev.gatehouse.internal.admin.model.Model.Rule;
import dev.gatehouse.internal.admin.model.Model.User;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.SshSigner;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Makes up admin changes. A repeat of one keeps its step, so that it counts as the same change. */
final class Changes {
  static final List<String> KEYS = List.of("key-1", "key-2", "key-3");

  private final Model model;
  private final TwoNodes nodes;
  private final Dice dice;

  Changes(Model model, TwoNodes nodes, Dice dice) {
    this.model = model;
    this.nodes = nodes;
    this.dice = dice;
  }

  /** The id is always the same, so nothing but revocation keeps an earlier account's users out. */
  Change createAccount(Account account) {
    Change change = new Change("accounts", account, "PUT", account.name);
    change.leastLevel = Rank.RESELLER_ADMIN;
    change.headers.put("X-Account-Suffix", account.name);
    change.effect = outcome -> account.exists.set(outcome, true);
    return change;
  }

  Change deleteAccount(Account account) {
    Change change = new Change("accounts", account, "DELETE", account.name);
    change.leastLevel = Rank.RESELLER_ADMIN;
    change.possible =
        () ->
            account.people.stream()
                .map(person -> exists(person).not())
                .reduce(exists(account), Verdict::and);
    change.effect =
        outcome -> {
          account.exists.set(outcome, false);
          account.suspendedUntil.set(outcome, Instant.MIN);
          account.urlKey.set(outcome, "");
          account.groups.forEach(group -> PeopleChanges.remove(account, group, outcome));
          account.roles.forEach(role -> remove(role, outcome));
          account.policies.forEach(policy -> policy.rules().set(outcome, List.of()));
        };
    return change;
  }

  Change putUser(Person person, String key, Rank adminLevel) {
    long step = nodes.step();
    Change change = ofUser("users", person, "PUT", "");
    askFor(adminLevel, change);
    change.headers.put("X-Auth-User-Key", key);
    change.possible = () -> exists(person.account);
    change.effect =
        promotion(person, adminLevel)
            .andThen(edit(person, user -> user.with(step, key, adminLevel, change.byLowerAdmin)));
    return change;
  }

  Change setPassword(Person person, String key) {
    long step = nodes.step();
    Change change = ofUser("keys and ranks", person, "PUT", "/.auth");
    change.headers.put("X-Auth-User-Key", key);
    change.effect =
        edit(
            person,
            user ->
                user.exists()
                    ? user.with(step, key, user.adminLevel(), change.byLowerAdmin)
                    : user);
    return change;
  }

  Change setAdminLevel(Person person, Rank adminLevel) {
    long step = nodes.step();
    Change change = ofUser("keys and ranks", person, "PUT", "/.groups");
    askFor(adminLevel, change);
    change.effect =
        promotion(person, adminLevel)
            .andThen(edit(person, user -> user.exists() ? user.withRank(step, adminLevel) : user));
    return change;
  }

  Change logOutEverywhere(Person person) {
    long step = nodes.step();
    Change change = ofUser("log-outs everywhere", person, "DELETE", "/.tokens");
    change.effect = edit(person, user -> user.renewed(step, user.factor()));
    return change;
  }

  Change deleteUser(Person person) {
    Change change = ofUser("users", person, "DELETE", "");
    change.effect =
        edit(person, user -> User.NONE)
            .andThen(
                outcome ->
                    // A deletion that broke off may have taken only the user's access keys and SSH
                    // keys.
                    person.credentials.stream()
                        .filter(held -> held.scheme.isLasting() || held.scheme.isS3())
                        .forEach(held -> held.revoked.set(outcome, true)));
    return change;
  }

  Change addAccessKey(Person person) {
    Change change = ofUser("access keys", person, "POST", "/.keys");
    boolean expires = dice.chance(30);
    change.body = expires ? "{\"expires_in\": 100}" : "";
    change.receiver =
        reply -> {
          S3Key key =
              new S3Key(
                  nodes.node(0).http,
                  nodes.clock,
                  reply.json().path("access_key_id").asText(),
                  reply.json().path("secret_access_key").asText());
          Credential credential = Presenters.s3(Scheme.S3_V4, person, nodes.step() - 1, key);
          credential.issuedTo = existing(person);
          credential.expires = expires ? nodes.clock.instant().plusSeconds(100) : Instant.MAX;
          person.credentials.add(credential);
        };
    return change;
  }

  Change addSshKey(Person person) {
    SshSigner signer = SshSigner.ed25519();
    Change change = ofUser("SSH keys", person, "POST", "/.ssh-keys");
    change.body = signer.publicPem();
    change.receiver =
        reply -> {
          Credential credential =
              Presenters.ssh(
                  person,
                  nodes.step() - 1,
                  reply.json().path("fingerprint").asText(),
                  signer,
                  nodes.clock);
          credential.issuedTo = existing(person);
          person.credentials.add(credential);
        };
    return change;
  }

  Change deleteKey(Credential key) {
    Change change =
        switch (key.scheme) {
          case S3_V4 -> ofUser("access keys", key.owner, "DELETE", "/.keys/" + key.handle);
          case APP_PASSWORD ->
              ofUser("app passwords", key.owner, "DELETE", "/.app-passwords/" + key.handle);
          default -> ofUser("SSH keys", key.owner, "DELETE", "/.ssh-keys/" + key.handle);
        };
    change.possible = () -> key.revoked.is(revoked -> !revoked);
    change.effect = outcome -> key.revoked.set(outcome, true);
    return change;
  }

  Change putPolicy(Account account, Policy policy) {
    boolean aws = dice.chance(40);
    List<Rule> rules =
        Stream.generate(
                () ->
                    new Rule(
                        dice.chance(aws ? 60 : 85),
                        dice.pick(List.of("GET", "PUT")),
                        dice.pick(Model.CONTAINERS),
                        aws))
            .limit(4)
            .toList();
    return putPolicy(account, policy, rules);
  }

  Change putPolicy(Account account, Policy policy, List<Rule> rules) {
    Change change =
        new Change("policies", account, "PUT", account.name + "/.policies/" + policy.name());
    change.body =
        rules.get(0).aws()
            ? "{\"Statement\": " + rules + "}"
            : "{\"rules\": " + quoted(rules.stream().map(Rule::toString)) + "}";
    change.possible = () -> exists(account);
    change.effect = outcome -> policy.rules().set(outcome, rules);
    return change;
  }

  Change deletePolicy(Account account, Policy policy) {
    Change change =
        new Change("policies", account, "DELETE", account.name + "/.policies/" + policy.name());
    change.possible =
        () ->
            account.roles.stream()
                .map(slot -> slot.state().is(role -> !policy.equals(role.policy())))
                .reduce(exists(policy), Verdict::and);
    change.effect = outcome -> policy.rules().set(outcome, List.of());
    return change;
  }

  Change putRole(Account account, RoleSlot slot) {
    List<Person> members = account.people.stream().filter(any -> dice.chance(60)).toList();
    List<Person> defaults = members.stream().filter(any -> dice.chance(70)).toList();
    List<Group> groups =
        account.groups.stream()
            .filter(group -> dice.chance(PeopleChanges.exists(group) == Verdict.NO ? 5 : 50))
            .toList();
    return putRole(account, slot, dice.pick(account.policies), members, defaults, groups);
  }

  Change putRole(
      Account account,
      RoleSlot slot,
      Policy policy,
      List<Person> members,
      List<Person> defaults,
      List<Group> groups) {
    long step = nodes.step();
    Change change = new Change("roles", account, "PUT", account.name + "/.roles/" + slot.name());
    change.body =
        "{\"policies\": [\"%s\"], \"members\": %s, \"default_members\": %s, \"groups\": %s}"
            .formatted(
                policy.name(),
                quoted(members.stream().map(person -> person.name)),
                quoted(defaults.stream().map(person -> person.name)),
                quoted(groups.stream().map(Group::name)));
    change.possible =
        () ->
            Stream.concat(
                    members.stream().map(Changes::exists),
                    groups.stream().map(PeopleChanges::exists))
                .reduce(exists(account).and(exists(policy)), Verdict::and);
    change.effect =
        outcome -> {
          slot.state()
              .change(
                  outcome, old -> new Role(old.equals(Role.NONE) ? step : old.identity(), policy));
          slot.groups().forEach((group, held) -> held.set(outcome, groups.contains(group)));
          slot.members()
              .forEach(
                  (person, membership) ->
                      membership.replace(
                          outcome,
                          members.contains(person)
                              ? existing(person).stream()
                                  .map(
                                      user ->
                                          new Membership(
                                              user.identity(), defaults.contains(person)))
                                  .toList()
                              : List.of(Membership.NONE)));
        };
    return change;
  }

  Change deleteRole(Account account, RoleSlot slot) {
    Change change = new Change("roles", account, "DELETE", account.name + "/.roles/" + slot.name());
    change.possible = () -> slot.state().is(role -> !role.equals(Role.NONE));
    change.effect = outcome -> remove(slot, outcome);
    return change;
  }

  Change rotateKeys(int grace) {
    long step = nodes.step();
    Change change = new Change("key rotations", null, "POST", ".rotate-key?grace=" + grace);
    change.effect = outcome -> model.rotate(outcome, step, Duration.ofSeconds(grace));
    return change;
  }

  static Change ofUser(String kind, Person person, String method, String below) {
    Change change = new Change(kind, person.account, method, person.path() + below);
    change.target = person;
    change.possible = () -> exists(person);
    return change;
  }

  private static void askFor(Rank adminLevel, Change change) {
    change.makesResellerAdmin = adminLevel == Rank.RESELLER_ADMIN;
    if (adminLevel != Rank.USER) {
      change.headers.put(
          adminLevel == Rank.ADMIN ? "X-Auth-User-Admin" : "X-Auth-User-Reseller-Admin", "true");
    }
  }

  /** Becoming a reseller admin ends access keys and SSH keys, before the user is written. */
  private static Consumer<Outcome> promotion(Person person, Rank adminLevel) {
    return outcome -> {
      Verdict promoted =
          person.state.is(
              user -> adminLevel == Rank.RESELLER_ADMIN && user.adminLevel() != adminLevel);
      if (promoted != Verdict.NO) {
        Outcome ending = promoted == Verdict.YES ? outcome : outcome.doubted();
        person.credentials.stream()
            .filter(held -> held.scheme.isLasting() || held.scheme.isS3())
            .forEach(held -> held.revoked.set(ending, true));
      }
    };
  }

  /** A change that broke off may have taken only the user's token. */
  static Consumer<Outcome> edit(Person person, UnaryOperator<User> edit) {
    return outcome -> {
      person.state.change(outcome, edit);
      if (!outcome.sure()) {
        Logins.doubtTokens(person, outcome);
      }
    };
  }

  private static void remove(RoleSlot slot, Outcome outcome) {
    slot.state().set(outcome, Role.NONE);
    slot.members().values().forEach(membership -> membership.set(outcome, Membership.NONE));
    slot.groups().values().forEach(held -> held.set(outcome, false));
  }

  static List<User> existing(Person person) {
    return person.state.stored().stream().filter(User::exists).toList();
  }

  static Verdict exists(Person person) {
    return person.state.is(User::exists);
  }

  static Verdict exists(Account account) {
    return account.exists.is(exists -> exists);
  }

  static Verdict exists(Policy policy) {
    return policy.rules().is(rules -> !rules.isEmpty());
  }

  private static String quoted(Stream<String> texts) {
    return texts.map(text -> '"' + text + '"').collect(joining(", ", "[", "]"));
  }
}
