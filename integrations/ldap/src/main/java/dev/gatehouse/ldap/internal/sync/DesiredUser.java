package dev.gatehouse.ldap.internal.sync;

import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.User;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A user. Its password is never copied, and a suspension that an admin set stays.
 *
 * @param directoryAuth what has nodes ask the directory for its password; null if they are not to
 */
public record DesiredUser(
    Marker marker,
    AdminLevel adminLevel,
    List<String> groups,
    boolean disabled,
    @Nullable String directoryAuth)
    implements DesiredObject {
  public DesiredUser(Marker marker, AdminLevel adminLevel, List<String> groups, boolean disabled) {
    this(marker, adminLevel, groups, disabled, null);
  }

  @Override
  public State compare(Replica replica) {
    Optional<User> stored = replica.users().read(marker.user());
    Names.checkUnlessStored(() -> Names.checkNew("user", marker.name()), stored::isPresent);
    return State.of(
        stored, this::isThis, user -> hasItsRights(user) && user.disabledInDirectory() == disabled);
  }

  @Override
  public void put(Replica replica) {
    Optional<User> stored = replica.users().read(marker.user()).filter(this::isThis);
    // A new user has no credential yet, and a disabled person's bind is refused, so it is harmless
    // before it is suspended.
    if (stored.filter(this::hasItsRights).isEmpty()) {
      replica
          .userAdmin()
          .putReplicated(marker.user(), marker.uuid(), adminLevel, groups, this::authInPlaceOf);
    }
    if (stored.filter(User::disabledInDirectory).isPresent() != disabled) {
      replica.suspensions().setDisabledInDirectory(marker.user(), marker.uuid(), disabled);
    }
  }

  private boolean isThis(User user) {
    return marker.uuid().equals(user.storedUuid());
  }

  private boolean hasItsRights(User user) {
    return user.adminLevel() == adminLevel
        && user.customGroups().equals(groups)
        && user.auth().equals(authInPlaceOf(user.auth()));
  }

  private String authInPlaceOf(String stored) {
    if (directoryAuth != null) {
      return directoryAuth;
    }
    return PasswordHasher.isInDirectory(stored) ? PasswordHasher.unmatchable() : stored;
  }
}
