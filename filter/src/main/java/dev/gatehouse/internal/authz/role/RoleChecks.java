package dev.gatehouse.internal.authz.role;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Entity;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.group.AccountGroups;
import dev.gatehouse.internal.identity.AccountGroup;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Findings.Finding;
import dev.gatehouse.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Checks that each role and policy can be read, and that what it names exists. */
record RoleChecks(
    Roles roles, Users users, AccountGroups groups, AccountIds ids, Findings findings) {

  /** Damage is only reported, since deleting a CAN NOT would widen what others allow. */
  void run() {
    each(Roles.ROLES, Entity.Kind.ROLE, this::checkRole);
    each(Roles.POLICIES, Entity.Kind.POLICY, this::checkPolicy);
  }

  private void each(Container container, Entity.Kind kind, BiConsumer<String, String> check) {
    findings.eachIn(
        container,
        path -> {
          String[] names = path.name().split("/", -1);
          if (names.length != 2 || !Arrays.stream(names).allMatch(Names::isAddressable)) {
            findings.delete(path, path + " is neither a role nor a policy");
          } else if (ids.hasContainer(names[0])) {
            Entity entity = new Entity(kind, names[0], names[1]);
            roles.index.check(entity, () -> roles.uuidOf(entity), findings);
            check.accept(names[0], names[1]);
          } else {
            Finding orphan = findings.deletion(path, path + " belongs to no account");
            findings.inAccount(
                names[0], () -> Optional.of(orphan).filter(any -> !ids.hasContainer(names[0])));
          }
        });
  }

  private void checkPolicy(String account, String name) {
    for (String warning :
        roles.policies.read(account, name).map(Policy::warnings).orElse(List.of())) {
      findings.warn(Text.printable("The policy %s of %s: %s".formatted(name, account, warning)));
    }
  }

  private void checkRole(String account, String name) {
    for (String policy : roles.roles.read(account, name).map(Role::policies).orElse(List.of())) {
      if (!Names.isAddressable(policy)
          || roles.policies.readUnlessDamaged(account, policy).isEmpty()) {
        findings.unrepairable(
            "The role %s of %s allows nothing until its policy %s is put again"
                .formatted(name, account, Text.printable(policy)));
      }
    }
    findings.inAccount(
        account,
        () -> roles.roles.read(account, name).flatMap(role -> formerMembers(account, role)));
    findings.inAccount(
        account,
        () -> roles.roles.read(account, name).flatMap(role -> formerGroups(account, role)));
    findings.inAccount(
        account,
        () -> roles.roles.read(account, name).flatMap(role -> formerProviders(account, role)));
  }

  private Optional<Finding> formerProviders(String account, Role role) {
    return Optional.of(role.withoutTrust(trust -> roles.trusts.isVoid(account, trust)))
        .filter(rest -> !rest.equals(role))
        .map(
            rest ->
                new Finding(
                    "The role "
                        + role.name()
                        + " of "
                        + account
                        + " trusts a provider that was deleted",
                    () -> roles.roles.write(account, role.name(), rest.toJson())));
  }

  private Optional<Finding> formerGroups(String account, Role role) {
    Role rest =
        role.withoutGroups(
            group ->
                !Names.isAddressable(group) || !groups.exists(new AccountGroup(account, group)));
    return rest.equals(role)
        ? Optional.empty()
        : Optional.of(
            new Finding(
                "The role " + role.name() + " of " + account + " lists a group that was deleted",
                () -> roles.roles.write(account, role.name(), rest.toJson())));
  }

  private Optional<Finding> formerMembers(String account, Role role) {
    return ids.find(account)
        .map(id -> role.without(member -> isGone(account, id, member)))
        .filter(rest -> !rest.equals(role))
        .map(
            rest ->
                new Finding(
                    "The role " + role.name() + " of " + account + " lists a user that was deleted",
                    () -> roles.roles.write(account, role.name(), rest.toJson())));
  }

  private boolean isGone(String account, String accountId, Role.Member member) {
    return users
        .read(new UserName(account, member.name()))
        .filter(user -> user.uuid(accountId).equals(member.uuid()))
        .isEmpty();
  }
}
