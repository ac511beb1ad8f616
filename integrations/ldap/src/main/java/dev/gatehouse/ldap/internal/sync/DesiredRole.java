package dev.gatehouse.ldap.internal.sync;

import dev.gatehouse.internal.authz.role.Role;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Names;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A role. As in Mahi, a default member counts only if it is among the members too. */
public record DesiredRole(
    Marker marker, List<Marker> policies, List<Marker> members, Set<Marker> defaultMembers)
    implements DesiredObject {
  /**
   * A hand-made user or policy does not stand in for the directory's one of that name. A missing
   * policy may hold a denial, so the role then has none at all.
   */
  @Override
  public DesiredObject restrictedTo(Set<Marker> inSync) {
    return new DesiredRole(
        marker,
        inSync.containsAll(policies) ? policies : List.of(),
        members.stream().filter(inSync::contains).toList(),
        defaultMembers);
  }

  @Override
  public State compare(Replica replica) {
    Names.checkUnlessStored(
        () -> Names.checkNewRole(marker.name()), () -> replica.role(marker).isPresent());
    Set<Role.Member> wanted =
        members.stream()
            .map(user -> new Role.Member(user.name(), user.uuid(), defaultMembers.contains(user)))
            .collect(Collectors.toSet());
    return State.of(
        replica.role(marker),
        role -> role.uuid().equals(marker.uuid()),
        role ->
            role.policies().equals(names(policies.stream()))
                && Set.copyOf(role.members()).equals(wanted)
                && role.groups().isEmpty()
                && role.trust().isEmpty());
  }

  @Override
  public void put(Replica replica) {
    Roles.Draft draft =
        new Roles.Draft(
            names(policies.stream()),
            names(members.stream()),
            names(members.stream().filter(defaultMembers::contains)),
            List.of());
    try {
      replica.roles().put(Actor.OPERATOR, marker.account(), marker.name(), draft, marker.uuid());
    } catch (Refusal pastALimit) {
      // Its old form would keep members that have left.
      replica.remove(marker);
      throw pastALimit;
    }
  }

  static boolean hasPolicy(Replica replica, Marker role, Marker policy) {
    return role.accountUuid().equals(policy.accountUuid())
        && replica.role(role).filter(found -> found.policies().contains(policy.name())).isPresent();
  }

  private static List<String> names(Stream<Marker> markers) {
    return markers.map(Marker::name).toList();
  }
}
