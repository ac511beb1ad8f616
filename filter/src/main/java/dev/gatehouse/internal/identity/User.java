package dev.gatehouse.internal.identity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.crypto.Secrets;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user object.
 *
 * @param auth the stored form of the password, {@code <type>:<encoded>}
 * @param generation random, and new at each change; null if Swauth wrote the object
 * @param storedUuid null if Swauth wrote the object; see {@link #uuid}
 * @param swauthToken the current token that Swauth left in the object's metadata
 * @param passwordSetBy the level of the last admin to set the password; null if that is not known
 * @param accountGroups the groups of its own account that it is in, without the account's name
 * @param suspendedUntil the end of the last suspension by an admin, unless that was lifted
 * @param disabledInDirectory whether the replicator has suspended it
 * @param secondaryPassword what it logged in with, if not its own password. It is never stored, and
 *     goes with the user so that no binding, caller or actor can leave it out
 * @param secondFactorId names its second factor, if it has one
 * @param externalIdentity null unless an identity provider made it
 */
public record User(
    UserName name,
    String auth,
    List<String> groups,
    @Nullable String generation,
    @Nullable UUID storedUuid,
    @Nullable Token swauthToken,
    @Nullable AdminLevel passwordSetBy,
    List<String> accountGroups,
    @Nullable Instant suspendedUntil,
    boolean disabledInDirectory,
    @Nullable SecondaryPassword secondaryPassword,
    @Nullable String secondFactorId,
    @Nullable ExternalIdentity externalIdentity)
    implements Caches.Weighted {

  private static final int GROUP_BYTES = 60;

  public User(
      UserName name,
      String auth,
      List<String> groups,
      @Nullable String generation,
      @Nullable UUID storedUuid,
      @Nullable Token swauthToken) {
    this(
        name,
        auth,
        groups,
        generation,
        storedUuid,
        swauthToken,
        null,
        List.of(),
        null,
        false,
        null,
        null,
        null);
  }

  /** Returns a user that did not exist before. */
  public static User first(UserName name, String auth, List<String> groups) {
    return new User(name, auth, groups, Secrets.randomHex(), null, null);
  }

  /** Returns a new generation of this user, to which no credential is bound yet. */
  public User next(String newAuth, List<String> newGroups) {
    return with(
        draft -> {
          draft.auth = newAuth;
          draft.groups = newGroups;
          draft.generation = Secrets.randomHex();
          draft.swauthToken = null;
          draft.secondaryPassword = null;
        });
  }

  @Override
  public int weight() {
    return Caches.weightOfBytes(
        auth.length()
            + Stream.concat(groups.stream(), accountGroups.stream())
                .mapToLong(group -> GROUP_BYTES + group.length())
                .sum());
  }

  public User withUuid(UUID uuid) {
    return with(draft -> draft.storedUuid = uuid);
  }

  /** Who set the new password is not known yet. */
  public User withAuth(String newAuth) {
    return with(draft -> draft.auth = newAuth).withPasswordSetBy(null);
  }

  public User withPasswordSetBy(@Nullable AdminLevel level) {
    return with(draft -> draft.passwordSetBy = level);
  }

  public User withAccountGroups(List<String> names) {
    return with(draft -> draft.accountGroups = names);
  }

  public User withSuspendedUntil(@Nullable Instant until) {
    return with(draft -> draft.suspendedUntil = until);
  }

  public User withDisabledInDirectory(boolean disabled) {
    return with(draft -> draft.disabledInDirectory = disabled);
  }

  public User withSecondFactorId(@Nullable String id) {
    return with(draft -> draft.secondFactorId = id);
  }

  public User withExternalIdentity(ExternalIdentity identity) {
    return with(draft -> draft.externalIdentity = identity);
  }

  public User loggedInWith(SecondaryPassword secondary) {
    return with(draft -> draft.secondaryPassword = secondary);
  }

  private User with(Consumer<UserDraft> change) {
    UserDraft draft = new UserDraft(this);
    change.accept(draft);
    return draft.toUser();
  }

  /** Returns whether the password that it logged in with needs a code beside it. */
  public boolean needsCode() {
    return secondFactorId != null && secondaryPassword == null;
  }

  /** Returns its own suspension, which may have ended. Its account may have another. */
  public Optional<Suspension> suspension() {
    return disabledInDirectory
        ? Optional.of(new Suspension(Suspension.Cause.DIRECTORY, Suspension.NO_END))
        : Optional.ofNullable(suspendedUntil)
            .map(end -> new Suspension(Suspension.Cause.USER, end));
  }

  /** Returns whether it must sign in at its identity provider before any credential works. */
  public boolean hasLapsedAt(Instant now) {
    return externalIdentity != null && !now.isBefore(externalIdentity.vouchedUntil());
  }

  public LoginName loginName() {
    return new LoginName(name, secondaryPassword == null ? null : secondaryPassword.id());
  }

  /**
   * Returns an expiry in milliseconds, brought forward to that of the password it logged in with,
   * and to when it lapses.
   */
  public long limitExpiry(long wanted) {
    long end =
        externalIdentity == null
            ? wanted
            : Math.min(wanted, externalIdentity.vouchedUntil().toEpochMilli());
    return secondaryPassword == null ? end : Math.min(end, secondaryPassword.endMillis());
  }

  /**
   * Returns what tells this user from any earlier or later one of its name. It lasts through new
   * passwords and groups. A user that Swauth wrote has one derived from account id and name.
   */
  public UUID uuid(String accountId) {
    return uuidOf(name, storedUuid, accountId);
  }

  /** Like {@link #uuid}, for a user of which only this much was kept. */
  public static UUID uuidOf(UserName name, @Nullable UUID storedUuid, String accountId) {
    return storedUuid != null
        ? storedUuid
        : UUID.nameUUIDFromBytes((accountId + "/" + name.user()).getBytes(UTF_8));
  }

  public static List<String> groupsFor(UserName name, AdminLevel adminLevel, List<String> extra) {
    return Stream.of(List.of(name.toString(), name.account()), adminLevel.groups(), extra)
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  public AdminLevel adminLevel() {
    return AdminLevel.of(name, groups);
  }

  /** Returns {@link #groups}, and after them the account groups by their full names. */
  public List<String> allGroups() {
    return Stream.concat(
            groups.stream(),
            accountGroups.stream().map(group -> new AccountGroup(name.account(), group).toString()))
        .toList();
  }

  /** Returns the custom groups, which only an import, LDAP or a direct edit can give. */
  public List<String> customGroups() {
    List<String> usual = groupsFor(name, AdminLevel.RESELLER_ADMIN, List.of());
    return groups.stream().filter(group -> !usual.contains(group)).toList();
  }

  /**
   * Ties a credential to this very state of the user. Password and groups count too, because Swauth
   * and direct edits do not renew the generation. The credential salts it to hide the password.
   * Account groups and a suspension do not count: credentials follow those without a new login.
   */
  public String binding(String credential) {
    String bound =
        secondaryPassword == null ? credential : credential + "\0" + secondaryPassword.id();
    return Secrets.sha256(
        String.join(
            "\0", bound, requireNonNullElse(generation, ""), auth, String.join("\0", groups)));
  }

  /** Leaves out the password. */
  @Override
  public String toString() {
    return name.toString();
  }
}
