package dev.gatehouse.internal.authz.role;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.Entity;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.UuidIndex;
import dev.gatehouse.internal.accounts.group.AccountGroups;
import dev.gatehouse.internal.accounts.group.GroupListener;
import dev.gatehouse.internal.accounts.provider.ProviderListener;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.AccountGroup;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.Page;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stores each account's roles, and builds its {@link AccountRules} from them and its policies. */
public final class Roles implements ContainerOwner, UserListener, GroupListener, ProviderListener {
  static final Container ROLES = new Container(".roles");
  static final Container POLICIES = new Container(".policies");

  private static final int MAX_POLICIES = 100;
  private static final int MAX_MEMBERS = 10_000;
  private static final int MAX_BYTES = 2 << 20;

  /** A role as an admin gives it. A default member need not be among the members too. */
  public record Draft(
      List<String> policies,
      List<String> members,
      List<String> defaultMembers,
      List<String> groups,
      List<Trust.Terms> trust) {
    public Draft(
        List<String> policies,
        List<String> members,
        List<String> defaultMembers,
        List<String> groups) {
      this(policies, members, defaultMembers, groups, List.of());
    }
  }

  public final AccountDocuments<Role> roles;
  public final AccountDocuments<Policy> policies;
  final UuidIndex index;
  final TrustResolver trusts;
  final MemberResolver memberResolver;
  private final Users users;
  private final AccountGroups groups;
  private final AccountIds ids;
  private final Leases leases;
  private final Journal journal;
  private final TrustedCache<String, AccountRules> cache;
  private final AwsDenials denials;

  public Roles(
      Documents documents,
      Users users,
      AccountGroups groups,
      Providers providers,
      AccountIds ids,
      UuidIndex index,
      Leases leases,
      Journal journal,
      StoreFormat format) {
    this.roles = new AccountDocuments<>("role", ROLES, Role::parse, documents, index, journal);
    this.policies =
        new AccountDocuments<>("policy", POLICIES, Policy::parse, documents, index, journal);
    this.index = index;
    this.trusts = new TrustResolver(providers);
    this.memberResolver = new MemberResolver(users, ids);
    this.users = users;
    this.groups = groups;
    this.ids = ids;
    this.leases = leases;
    this.journal = journal;
    this.cache = journal.newCache();
    this.denials = new AwsDenials(policies, cache, journal, format);
  }

  /** Returns whether any of the account's policies has, or may have had, an AWS {@code Deny}. */
  public boolean anyAwsDenyIn(String account) {
    return denials.anyIn(account);
  }

  /** Returns the account's roles and policies, from memory if possible. */
  public AccountRules accountRules(String account) {
    Stamped<AccountRules> cached = cache.peek(account);
    return cached != null ? cached.value() : cache.get(account, this::load).orElseThrow();
  }

  /** A damaged role fails the load, since it is not known whom its CAN NOT rules were for. */
  private Optional<Stamped<AccountRules>> load(String account) {
    CacheFreshness.Stamp stamp = journal.stamp(AccountDocuments.tagOf(account));
    AccountRules accountRules =
        Names.isAddressable(account)
            ? new AccountRules(
                roles.readEach(account, name -> roles.read(account, name)),
                StoredPolicies.read(policies, account))
            : new AccountRules(List.of(), StoredPolicies.NONE);
    return Optional.of(new Stamped<>(accountRules, stamp));
  }

  public Stream<String> names(Actor actor, String account, Page first) {
    AdminRights.requireAdminOf(actor, account);
    ids.require(account);
    return roles.names(account, first);
  }

  public Role get(Actor actor, String account, String name) {
    AdminRights.requireAdminOf(actor, account);
    return roles.require(account, name);
  }

  /**
   * Creates or replaces a role, and returns whether it is new.
   *
   * @param uuid null to keep the role's own, or to give a new role a random one
   */
  public boolean put(Actor actor, String account, String name, Draft draft, @Nullable UUID uuid) {
    return write(actor, account, name, draft, uuid, false);
  }

  /** Creates a role, or refuses with 412 if it exists. */
  public void create(Actor actor, String account, String name, Draft draft) {
    write(actor, account, name, draft, null, true);
  }

  private boolean write(
      Actor actor,
      String account,
      String name,
      Draft draft,
      @Nullable UUID uuid,
      boolean mustBeNew) {
    AdminRights.requireAdminOf(actor, account);
    Names.checkUnlessStored(
        () -> Names.checkNewRole(name), () -> roles.readUnlessDamaged(account, name).isPresent());
    List<String> policyNames = draft.policies().stream().distinct().toList();
    if (policyNames.size() > MAX_POLICIES
        || Math.max(draft.members().size(), draft.defaultMembers().size()) > MAX_MEMBERS
        || Stream.concat(draft.members().stream(), draft.defaultMembers().stream())
                .distinct()
                .count()
            > MAX_MEMBERS) {
      throw tooLarge();
    }
    // Each member is a read, so this comes before the lease. One that is deleted meanwhile
    // leaves a uuid that nobody has.
    List<Role.Member> members = memberResolver.members(account, draft);
    return leases.call(
        actor,
        account,
        () -> {
          ids.require(account);
          if (mustBeNew) {
            roles.requireAbsent(account, name);
          }
          policyNames.forEach(policy -> requirePolicy(account, policy));
          Optional<Role> old = roles.readUnlessDamaged(account, name);
          UUID chosen = uuid != null ? uuid : old.map(Role::uuid).orElseGet(UUID::randomUUID);
          List<String> groupNames = groups.resolve(account, draft.groups());
          List<Trust> trust =
              trusts.resolve(actor, account, draft.trust(), old.map(Role::trust).orElse(List.of()));
          Role role = new Role(name, chosen, policyNames, members, groupNames, trust);
          requireRoom(account, role);
          roles.write(account, name, role.toJson());
          return old.isEmpty();
        });
  }

  /**
   * Reads, changes and writes a role under the account's lease, so that no other change is lost.
   */
  void edit(Actor actor, String account, String name, UnaryOperator<Role> change) {
    AdminRights.requireAdminOf(actor, account);
    leases.run(
        actor,
        account,
        () -> {
          Role before = roles.require(account, name);
          Role after = change.apply(before);
          if (after.members().size() > before.members().size()
              || after.groups().size() > before.groups().size()) {
            requireRoom(account, after);
          }
          roles.write(account, name, after.toJson());
        });
  }

  private void requireRoom(String account, Role role) {
    if (role.members().size() > MAX_MEMBERS) {
      throw tooLarge();
    }
    long others =
        roles.othersIfRoom(account, role.name()).values().stream()
            .mapToLong(ObjectInfo::size)
            .sum();
    if (others + Json.bytes(role.toJson()).length > MAX_BYTES) {
      throw Refusal.conflict(
          "The roles of an account can take 2 MB, which is about 25,000 memberships");
    }
  }

  private static Refusal tooLarge() {
    return Refusal.badRequest("A role can have 100 policies and 10,000 members");
  }

  public void delete(Actor actor, String account, String name) {
    AdminRights.requireAdminOf(actor, account);
    leases.run(
        actor,
        account,
        () -> {
          if (!roles.delete(account, name)) {
            throw roles.noSuch();
          }
        });
  }

  @Override
  public void afterDelete(UserName user) {
    editEach(user.account(), role -> role.without(member -> member.name().equals(user.user())));
  }

  @Override
  public void beforeDelete(AccountGroup group) {
    editEach(group.account(), role -> role.withoutGroups(group.name()::equals));
  }

  @Override
  public void beforeProviderEnds(String account, String name) {
    editEach(account, role -> role.withoutTrust(trust -> trust.terms().provider().equals(name)));
  }

  private void editEach(String account, UnaryOperator<Role> edit) {
    for (Role role : readable(account)) {
      Role rest = edit.apply(role);
      if (!rest.equals(role)) {
        roles.write(account, role.name(), rest.toJson());
      }
    }
  }

  @Override
  public void check(Findings findings) {
    new RoleChecks(this, users, groups, ids, findings).run();
  }

  /** Reads the uuid of a role or a policy from the store. */
  public Optional<UUID> uuidOf(Entity entity) {
    return ids.find(entity.account())
        .flatMap(
            id ->
                entity.kind() == Entity.Kind.ROLE
                    ? roles.read(entity.account(), entity.name()).map(Role::uuid)
                    : policies.read(entity.account(), entity.name()).map(Policy::uuid));
  }

  @Override
  public void clearAccount(String account) {
    roles.clear(account);
    policies.clear(account);
  }

  public boolean anyIn(String account) {
    return !roles.names(account).isEmpty() || !policies.names(account).isEmpty();
  }

  List<Role> readable(String account) {
    return roles.readEach(account, name -> roles.readUnlessDamaged(account, name));
  }

  private void requirePolicy(String account, String name) {
    if (!Names.isAddressable(name) || policies.readUnlessDamaged(account, name).isEmpty()) {
      throw Refusal.badRequest("The account has no policy " + Text.printable(name));
    }
  }
}
