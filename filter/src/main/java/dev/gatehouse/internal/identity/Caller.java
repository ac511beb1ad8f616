package dev.gatehouse.internal.identity;

import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import dev.gatehouse.Identity;
import dev.gatehouse.internal.http.RequestTrace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A verified {@link Identity}, with the questions that authorization asks of it. */
public final class Caller implements RequestTrace.Detailed, Identity {
  /**
   * The role whose rights alone a temporary credential or an app password has.
   *
   * @param session what the caller has named it in STS, or else empty
   * @param workload null if a user holds the role
   */
  public record AssumedRole(String name, UUID uuid, String session, @Nullable Workload workload)
      implements Restriction {
    public AssumedRole(String name, UUID uuid) {
      this(name, uuid, "", null);
    }

    @Override
    public boolean allows(String method, String path) {
      return true;
    }
  }

  private final UserName name;
  private final String fullName;
  private final List<String> groups;
  private final AdminLevel adminLevel;
  private final @Nullable String accountId;
  private final Proof proof;
  private final @Nullable UUID uuid;

  Caller(
      UserName name,
      List<String> groups,
      AdminLevel adminLevel,
      @Nullable String accountId,
      Proof proof) {
    this.proof = proof;
    this.name = name;
    this.fullName = name.toString();
    this.groups = groups;
    this.adminLevel = adminLevel;
    this.accountId = accountId;
    User source = proof.source();
    this.uuid = source == null || accountId == null ? null : source.uuid(accountId);
  }

  /** Returns the weight of its user, which a cached credential keeps in memory. */
  public int weight() {
    return proof.weight();
  }

  /** Returns the user with the rights that the password it logged in with gives. */
  public static Caller of(User user, String accountId) {
    Caller whole = withAllRights(user, accountId);
    SecondaryPassword secondary = user.secondaryPassword();
    return secondary == null || secondary.role() == null ? whole : whole.inRole(secondary.role());
  }

  /** Replaces {@code .admin} with the id of the account that it is admin of. */
  private static Caller withAllRights(User user, String accountId) {
    // Every request compares the id, and one copy for the account stays in the processor's cache.
    String id = accountId.intern();
    List<String> groups = new ArrayList<>(user.allGroups());
    if (groups.remove(AdminLevel.ADMIN_GROUP)) {
      groups.add(id);
    }
    return new Caller(
        user.name(),
        List.copyOf(groups),
        user.adminLevel(),
        id,
        new Proof(user, null, null, List.of()));
  }

  /** Believes a signed statement of who the caller was, with no look at the store. */
  public static Caller asserted(UserName name, List<String> groups, String accountId) {
    AdminLevel adminLevel = AdminLevel.of(name, groups);
    boolean admin = adminLevel == AdminLevel.USER && groups.contains(accountId);
    return new Caller(
        name,
        List.copyOf(groups),
        admin ? AdminLevel.ADMIN : adminLevel,
        accountId,
        Proof.ASSERTED);
  }

  /** Returns a caller with no user and no group, which no ACL can therefore name. */
  public static Caller ofWorkload(AssumedRole role, String accountId) {
    UserName name = requireNonNull(role.workload()).nameIn(role.name());
    return new Caller(
        name, List.of(), AdminLevel.USER, accountId, Proof.ASSERTED.restrictedTo(role));
  }

  /** Returns this caller as the bearer of a token, to which locators can be bound. */
  public Caller bearing(Token token) {
    return new Caller(name, groups, adminLevel, accountId, proof.bearing(token));
  }

  public Caller withoutGroup(String group) {
    return new Caller(
        name, groups.stream().filter(not(group::equals)).toList(), adminLevel, accountId, proof);
  }

  public Caller restrictedTo(Restriction restriction) {
    return new Caller(name, groups, adminLevel, accountId, proof.restrictedTo(restriction));
  }

  /** Returns this caller without groups or admin level, so with only what the role allows. */
  public Caller inRole(AssumedRole role) {
    return new Caller(name, List.of(), AdminLevel.USER, accountId, proof.restrictedTo(role));
  }

  /** Returns this caller with only what the policy allows as well, and never as an owner. */
  public Caller narrowedBy(CredentialPolicy policy) {
    return new Caller(name, groups, adminLevel, accountId, proof.narrowedBy(policy));
  }

  /** Returns the policies of its credential, and of the one that this was made from. */
  public List<CredentialPolicy> policies() {
    return proof.policies();
  }

  public @Nullable AssumedRole assumedRole() {
    return proof.restriction() instanceof AssumedRole role ? role : null;
  }

  /** Returns the uuid of the caller's user, unless another server vouches for it. */
  public @Nullable UUID uuid() {
    return uuid;
  }

  /** Returns whether the caller has the rights of a user of this account, as no role alone has. */
  public boolean isMemberOf(String account) {
    return name.account().equals(account) && groups.contains(account);
  }

  /** Returns whether the caller is a user of the account with this id. */
  public boolean belongsTo(String id) {
    return id.equals(accountId);
  }

  /**
   * A credential made for this caller binds to this state, so that it cannot outlive a change that
   * came since.
   */
  public Optional<User> source() {
    return Optional.ofNullable(proof.source());
  }

  public Optional<Token> token() {
    return Optional.ofNullable(proof.token());
  }

  /** Returns what its user logged in with, if that was not its own password. */
  public @Nullable SecondaryPassword secondaryPassword() {
    User source = proof.source();
    return source == null ? null : source.secondaryPassword();
  }

  /** Adds to the request's audit line what the caller's name does not say. */
  @Override
  public void addDetailsTo(RequestTrace trace) {
    SecondaryPassword secondary = secondaryPassword();
    if (secondary != null) {
      secondary.addTo(trace);
    }
    Workload workload = workload();
    if (workload != null) {
      workload.addTo(trace);
    }
  }

  public @Nullable Workload workload() {
    return proof.restriction() instanceof AssumedRole role ? role.workload() : null;
  }

  /** Returns whether it has shown a temporary URL or a signed form, and is no user. */
  public boolean hasSignedScope() {
    return proof.restriction() instanceof SignedScope;
  }

  public boolean isRestricted() {
    return proof.restriction() != null || !policies().isEmpty();
  }

  /**
   * Returns whether the credential covers a request. The user's own rights are another question.
   */
  public boolean mayAsk(String method, String path) {
    Restriction restriction = proof.restriction();
    return restriction == null
        || (restriction.allows(method, path)
            && (secondaryPassword() == null || isOwnStorage(path)));
  }

  /**
   * Roles decide only on this. Elsewhere a service sees the name of a token's user, and would take
   * it for the whole user.
   */
  private boolean isOwnStorage(String path) {
    return (path + "/").startsWith("/v1/" + accountId + "/");
  }

  public UserName userName() {
    return name;
  }

  @Override
  public Optional<String> accountId() {
    return Optional.ofNullable(accountId);
  }

  public AdminLevel adminLevel() {
    return adminLevel;
  }

  /** The account's name is a group too, but one that merely looks like an id owns nothing. */
  public boolean owns(String accountId) {
    int last = groups.lastIndexOf(accountId);
    return last > 1
        || (last >= 0 && !accountId.equals(name.account()) && !accountId.equals(fullName));
  }

  /** A role is a group, and {@code .admin} stands for the admins of any account. */
  public boolean hasRole(String role) {
    return AdminLevel.ADMIN_GROUP.equals(role)
        ? adminLevel.isAtLeast(AdminLevel.ADMIN)
        : role != null && (groups.contains(role) || isInOwnAccount(role));
  }

  /** Returns the first name that the caller answers to, as it is listed. */
  public Optional<String> firstGroupIn(Collection<String> listed) {
    return listed.isEmpty()
        ? Optional.empty()
        : groups.stream()
            .filter(listed::contains)
            .findFirst()
            .or(() -> listed.stream().filter(this::isInOwnAccount).findFirst());
  }

  /** A star for the account names a group in the caller's own, and never a replicated one. */
  private boolean isInOwnAccount(String group) {
    return group.startsWith(AccountGroup.OWN_ACCOUNT + "/")
        && AccountGroup.isPossibleIn(name.account())
        && groups.contains(name.account() + group.substring(AccountGroup.OWN_ACCOUNT.length()));
  }

  /** Returns the groups through which its user holds roles, even while it is in an assumed one. */
  public List<String> accountGroups() {
    User source = proof.source();
    return source == null ? List.of() : source.accountGroups();
  }

  @Override
  public String getName() {
    return fullName;
  }

  @Override
  public String account() {
    return name.account();
  }

  @Override
  public String user() {
    return name.user();
  }

  @Override
  public List<String> groups() {
    return groups;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Caller that && name.equals(that.name) && groups.equals(that.groups);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return fullName;
  }
}
