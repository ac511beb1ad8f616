package dev.gatehouse.internal.authz.role;

import dev.gatehouse.internal.accounts.group.AccountGroups;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.UserName;
import java.util.List;
import java.util.stream.Stream;

/** Adds and removes one member of a role at a time, so that two admins never undo each other. */
public record RoleMembers(Roles roles, AccountGroups groups) {
  /** Adds the user, or sets whether a member has the role without asking. */
  public void addUser(Actor actor, String account, String name, String user, boolean byDefault) {
    roles.edit(
        actor,
        account,
        name,
        role -> role.with(roles.memberResolver.member(account, user, byDefault)));
  }

  /** Goes by name, so that a user that is gone or damaged can be removed too. */
  public void removeUser(Actor actor, String account, String name, String user) {
    roles.edit(
        actor,
        account,
        name,
        role -> {
          boolean listed = role.members().stream().anyMatch(member -> member.name().equals(user));
          String bare = listed ? user : withoutAccount(account, user);
          return changed(role, role.without(member -> member.name().equals(bare)));
        });
  }

  public void addGroup(Actor actor, String account, String name, String group) {
    roles.edit(
        actor,
        account,
        name,
        role -> {
          List<String> all = Stream.concat(role.groups().stream(), Stream.of(group)).toList();
          return role.withGroups(groups.resolve(account, all));
        });
  }

  public void removeGroup(Actor actor, String account, String name, String group) {
    roles.edit(actor, account, name, role -> changed(role, role.withoutGroups(group::equals)));
  }

  private static String withoutAccount(String account, String user) {
    return UserName.parse(user)
        .filter(full -> full.account().equals(account))
        .map(UserName::user)
        .orElse(user);
  }

  /** A mistyped name must not look like access that was taken away. */
  private static Role changed(Role before, Role after) {
    if (after.equals(before)) {
      throw Refusal.notFound("The role has no such member");
    }
    return after;
  }
}
