package dev.gatehouse.internal.admin.model;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who may do what, as the manual says it. It uses none of the product's code. */
final class Model {
  static final List<String> CONTAINERS = List.of("logs", "docs");

  /** The pages of {@code g1} are for one account's group, and those of {@code g2} for anyone's. */
  static final String GROUP_ROUTES =
      "* /groups/acme/g1 acme/g1, * /groups/beta/g1 beta/g1, * /groups/*/g2 */g2";

  enum Rank {
    USER,
    ADMIN,
    RESELLER_ADMIN
  }

  /** Its identity and generation are the steps that created it and that last changed it. */
  record User(
      long identity,
      long generation,
      String key,
      Rank adminLevel,
      boolean keyFromLowerAdmin,
      String factor) {
    static final User NONE = new User(0, 0, "", Rank.USER, false, "");

    /** Whether the password alone is enough. */
    boolean opensWith(String password) {
      return key.equals(password) && factor.isEmpty();
    }

    /** Starts a generation, with the secret of this second factor or, if it is empty, none. */
    User renewed(long step, String newFactor) {
      return exists()
          ? new User(identity, step, key, adminLevel, keyFromLowerAdmin, newFactor)
          : this;
    }

    boolean exists() {
      return identity != 0;
    }

    /** A change that changes nothing ends no credential. */
    User with(long step, String newKey, Rank newRank, boolean byLowerAdmin) {
      return key.equals(newKey) && adminLevel == newRank
          ? this
          : new User(exists() ? identity : step, step, newKey, newRank, byLowerAdmin, factor);
    }

    /** A promotion to reseller admin ends a password that a lower admin set. */
    User withRank(long step, Rank newRank) {
      boolean ends = keyFromLowerAdmin && newRank == Rank.RESELLER_ADMIN;
      return with(step, ends ? "ended" : key, newRank, keyFromLowerAdmin && !ends);
    }
  }

  record Rule(boolean allows, String method, String container, boolean aws) {
    boolean covers(Ask ask) {
      return method.equals(ask.method()) && container.equals(ask.container());
    }

    @Override
    public String toString() {
      if (aws) {
        return "{\"Effect\": \"%s\", \"Action\": \"s3:%sObject\", \"Resource\": \"arn:aws:s3:::%s/*\"}"
            .formatted(allows ? "Allow" : "Deny", method.equals("GET") ? "Get" : "Put", container);
      }
      return "CAN %s%sobject /%s/*"
          .formatted(allows ? "" : "NOT ", method.toLowerCase(Locale.ROOT), container);
    }
  }

  /** A policy without rules does not exist. */
  record Policy(String name, Fact<List<Rule>> rules) {}

  record Role(long identity, @Nullable Policy policy) {
    static final Role NONE = new Role(0, null);
  }

  record Membership(long userIdentity, boolean byDefault) {
    static final Membership NONE = new Membership(0, false);
  }

  record RoleSlot(
      String name,
      Fact<Role> state,
      Map<Person, Fact<Membership>> members,
      Map<Group, Fact<Boolean>> groups) {}

  /** Under each name it holds the identity of the user who joined, or 0. */
  record Group(String name, Fact<Boolean> exists, Map<Person, Fact<Long>> members) {
    Verdict has(Person person, User user, Viewpoint view) {
      return members.get(person).is(view, member -> member == user.identity());
    }
  }

  record Suspension(long userIdentity, Instant until) {
    static final Suspension NONE = new Suspension(0, Instant.MIN);
  }

  /** A name that users come and go under. */
  static final class Person {
    final Account account;
    final String name;
    final Fact<User> state = new Fact<>(User.NONE);
    final Fact<Suspension> suspension = new Fact<>(Suspension.NONE);
    final List<Credential> credentials = new ArrayList<>();

    Person(Account account, String name) {
      this.account = account;
      this.name = name;
    }

    String path() {
      return account.name + "/" + name;
    }

    Verdict isResellerAdmin() {
      return state.is(user -> user.adminLevel() == Rank.RESELLER_ADMIN);
    }

    List<Credential> holds(Credential.Scheme scheme) {
      return credentials.stream().filter(held -> held.scheme == scheme).toList();
    }

    @Override
    public String toString() {
      return account.name + ":" + name;
    }
  }

  static final class Account {
    final String name;
    final Fact<Boolean> exists = new Fact<>(false);
    final Fact<Instant> suspendedUntil = new Fact<>(Instant.MIN);
    final Fact<String> urlKey = new Fact<>("");
    final List<Person> people = List.of(new Person(this, "ann"), new Person(this, "bo"));
    final List<Policy> policies =
        Stream.of("p1", "p2").map(policy -> new Policy(policy, new Fact<>(List.of()))).toList();
    final List<Group> groups = Stream.of("g1", "g2").map(this::emptyGroup).toList();
    final List<RoleSlot> roles = Stream.of("r1", "r2").map(this::emptyRole).toList();

    Account(String name) {
      this.name = name;
    }

    private Group emptyGroup(String group) {
      return new Group(group, new Fact<>(false), factForEach(people, 0L));
    }

    private RoleSlot emptyRole(String role) {
      return new RoleSlot(
          role,
          new Fact<>(Role.NONE),
          factForEach(people, Membership.NONE),
          factForEach(groups, false));
    }

    private static <K, V> Map<K, Fact<V>> factForEach(List<K> keys, V first) {
      Map<K, Fact<V>> facts = new LinkedHashMap<>();
      keys.forEach(key -> facts.put(key, new Fact<>(first)));
      return facts;
    }
  }

  /** A request for an object, for a group's page, or for one that any known caller may have. */
  record Ask(String method, Account account, @Nullable String container, @Nullable Group group) {
    String path() {
      if (group != null) {
        return "/groups/" + account.name + "/" + group.name();
      }
      return container == null ? "/page" : "/v1/AUTH_" + account.name + "/" + container + "/o";
    }

    @Override
    public String toString() {
      return method + " " + path();
    }
  }

  final List<Account> accounts = List.of(new Account("acme"), new Account("beta"));

  /** When each signing key retires, by the step that made it. */
  private final Map<Long, Fact<Instant>> retirements =
      new HashMap<>(Map.of(0L, new Fact<>(Instant.MAX)));

  private final Fact<Long> signingKey = new Fact<>(0L);

  void rotate(Outcome outcome, long newKey, Duration grace) {
    Instant end = outcome.time().plus(grace);
    retirements.remove(newKey);
    retirements.values().forEach(key -> key.change(outcome, old -> old.isBefore(end) ? old : end));
    retirements.put(newKey, new Fact<>(Instant.MAX));
    signingKey.set(outcome, newKey);
  }

  List<Fact<Instant>> signingKeys(Viewpoint view) {
    return signingKey.seenFrom(view).stream().map(retirements::get).toList();
  }

  static Verdict isLive(Credential credential, Viewpoint view) {
    return isLiveAnd(credential, view, user -> Verdict.YES);
  }

  /** Whether the credential stands for its user, and that user passes {@code test}. */
  static Verdict isLiveAnd(Credential credential, Viewpoint view, Function<User, Verdict> test) {
    return isIntactAnd(
        credential, view, user -> isEnabled(credential.owner, user, view).and(test.apply(user)));
  }

  /** Whether it works, or will once a suspension is over. */
  static Verdict isIntact(Credential credential, Viewpoint view) {
    return isIntactAnd(credential, view, user -> Verdict.YES);
  }

  private static Verdict isIntactAnd(
      Credential credential, Viewpoint view, Function<User, Verdict> test) {
    Verdict userPasses =
        Verdict.across(
            credential.owner.state.seenFrom(view),
            user ->
                Verdict.across(
                        credential.issuedTo,
                        issued -> Verdict.of(credential.belongsTo(user, issued)))
                    .and(test.apply(user)));
    return hasNotEnded(credential, view).and(hasLiveSignature(credential, view)).and(userPasses);
  }

  private static Verdict hasNotEnded(Credential credential, Viewpoint view) {
    Verdict unexpired =
        view.now().equals(credential.expires)
            ? Verdict.UNKNOWN
            : Verdict.of(view.now().isBefore(credential.expires));
    return unexpired
        .and(credential.revoked.is(view, revoked -> !revoked))
        .and(credential.source == null ? Verdict.YES : hasNotEnded(credential.source, view));
  }

  static Verdict acceptsPassword(Person person, String key, Viewpoint view) {
    return Verdict.across(
        person.state.seenFrom(view),
        user -> Verdict.of(user.opensWith(key)).and(isEnabled(person, user, view)));
  }

  static Verdict isEnabled(Person person, User user, Viewpoint view) {
    return person
        .suspension
        .is(view, own -> own.userIdentity() == user.identity() && view.now().isBefore(own.until()))
        .or(person.account.suspendedUntil.is(view, view.now()::isBefore))
        .not();
  }

  static Verdict hasLiveSignature(Credential credential, Viewpoint view) {
    return Verdict.across(credential.signedBy, key -> key.is(view, view.now()::isBefore));
  }

  static Verdict allows(Credential credential, Ask ask, Viewpoint view) {
    return isLiveAnd(credential, view, user -> mayAsk(credential, user, ask, view));
  }

  /** Macaroons are minted for reading, and not for the container {@code docs}. */
  private static Verdict mayAsk(Credential credential, User user, Ask ask, Viewpoint view) {
    if (credential.scheme == Credential.Scheme.MACAROON
        && (!ask.method().equals("GET") || "docs".equals(ask.container()))) {
      return Verdict.NO;
    }
    if (ask.container() != null && credential.scheme == Credential.Scheme.BROWSER) {
      // A cookie opens no storage path.
      return Verdict.NO;
    }
    if (ask.container() != null) {
      return isGranted(credential, user, ask, view)
          .and(isDenied(credential, user, ask, view).not());
    }
    if (credential.role != null) {
      return Verdict.NO;
    }
    return ask.group() == null ? Verdict.YES : mayOpen(ask.group(), credential.owner, user, view);
  }

  static Verdict isAdminUnderDeny(Credential credential, Ask ask, Viewpoint view) {
    return isLiveAnd(
        credential,
        view,
        user ->
            Verdict.of(isAdmin(credential.owner, user, ask.account()))
                .and(isDenied(credential, user, ask, view)));
  }

  /** Unlike {@code CAN NOT}, an AWS Deny binds admins too, and in any account. */
  private static Verdict isDenied(Credential credential, User user, Ask ask, Viewpoint view) {
    Predicate<Rule> deny = rule -> rule.aws() && !rule.allows() && rule.covers(ask);
    return credential.owner.account.roles.stream()
        .map(role -> isActive(role, credential, user, view).and(has(role, deny, view)))
        .reduce(Verdict.NO, Verdict::or);
  }

  private static Verdict isGranted(Credential credential, User user, Ask ask, Viewpoint view) {
    if (credential.role == null && isAdmin(credential.owner, user, ask.account())) {
      return Verdict.YES;
    }
    if (ask.account() != credential.owner.account) {
      return Verdict.NO;
    }
    Verdict granted = Verdict.NO;
    Verdict forbidden = Verdict.NO;
    for (RoleSlot role : ask.account().roles) {
      Verdict active = isActive(role, credential, user, view);
      granted = granted.or(active.and(has(role, rule -> rule.allows() && rule.covers(ask), view)));
      forbidden =
          forbidden.or(active.and(has(role, rule -> !rule.allows() && rule.covers(ask), view)));
    }
    return granted.and(forbidden.not());
  }

  private static Verdict mayOpen(Group asked, Person person, User user, Viewpoint view) {
    Group group = asked.name().equals("g2") ? person.account.groups.get(1) : asked;
    return person.account.groups.contains(group) ? group.has(person, user, view) : Verdict.NO;
  }

  static boolean isAdmin(Person person, User user, Account account) {
    return user.adminLevel() == Rank.RESELLER_ADMIN
        || (user.adminLevel() == Rank.ADMIN && person.account == account);
  }

  static Verdict isMember(RoleSlot role, Person person, User user, Viewpoint view) {
    return role.members()
        .get(person)
        .is(view, member -> member.userIdentity() == user.identity())
        .or(isMemberByGroup(role, person, user, view));
  }

  private static Verdict isMemberByGroup(RoleSlot role, Person person, User user, Viewpoint view) {
    return person.account.groups.stream()
        .map(
            group -> role.groups().get(group).is(view, is -> is).and(group.has(person, user, view)))
        .reduce(Verdict.NO, Verdict::or);
  }

  private static Verdict isActive(RoleSlot role, Credential credential, User user, Viewpoint view) {
    Person person = credential.owner;
    if (credential.role == null) {
      return role.members()
          .get(person)
          .is(view, new Membership(user.identity(), true)::equals)
          .or(isMemberByGroup(role, person, user, view));
    }
    return isMember(role, person, user, view)
        .and(Verdict.of(role.equals(credential.role)))
        .and(
            Verdict.across(
                credential.assumed,
                assumed -> role.state().is(view, now -> now.identity() == assumed.identity())));
  }

  private static Verdict has(RoleSlot slot, Predicate<Rule> test, Viewpoint view) {
    return Verdict.across(
        slot.state().seenFrom(view),
        role ->
            role.policy() == null
                ? Verdict.NO
                : role.policy().rules().is(view, rules -> rules.stream().anyMatch(test)));
  }
}
