package dev.gatehouse.internal.javaapi;

import static dev.gatehouse.internal.identity.Actor.APPLICATION;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.SuspensionAdmin;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.UserAdmin.NewPassword;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.group.AccountGroups;
import dev.gatehouse.internal.credential.browser.InvitationPage;
import dev.gatehouse.internal.credential.invitation.Invitations;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.AccountGroup;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.store.Page;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** What an application does to users. */
public record UserCalls(
    Users users,
    AccountIds ids,
    UserAdmin userAdmin,
    AccountGroups groups,
    SuspensionAdmin suspensions,
    Invitations invitations,
    Leases leases,
    CallAudit audit) {

  private record FoundUser(
      String account, String name, boolean isAdmin, List<String> groups, boolean isSuspended)
      implements Gatehouse.User {}

  Gatehouse.User create(UserName name, String password, List<String> joined) {
    return describe(create(name, () -> userAdmin.hashChosen(password), joined));
  }

  String invite(UserName name, List<String> joined) {
    return CallAudit.translating(
        () ->
            // Under one lease, the link cannot be for a namesake that was created in between.
            leases.call(
                APPLICATION,
                name.account(),
                () -> {
                  create(name, NewPassword::none, joined);
                  return createLink(name, Invitations.DEFAULT_LIFETIME);
                }));
  }

  private User create(UserName name, Supplier<NewPassword> password, List<String> joined) {
    return audit
        .change("PUT", name, "")
        .creating(AdminLevel.USER, joined)
        .create(
            () -> {
              ids.require(name.account());
              checkNew(name, joined);
              add(name, password.get(), AdminLevel.USER, joined);
              return users.manageable(APPLICATION, name);
            });
  }

  void checkNew(UserName name, List<String> joined) {
    Names.checkNewUser(name.user());
    checkGroups(name, joined);
  }

  /** The user appears with its groups, in one write. */
  void add(UserName name, NewPassword password, AdminLevel level, List<String> joined) {
    userAdmin.create(
        APPLICATION,
        name,
        password,
        level,
        user -> joined.isEmpty() ? user : groups.enroll(APPLICATION, user, joined));
  }

  String createLink(UserName name, Duration lifetime) {
    CallAudit.Change change = audit.change("POST", name, "/.invitation");
    return change.create(
        () -> {
          if (lifetime.toSeconds() < 1 || lifetime.compareTo(Invitations.MAX_LIFETIME) > 0) {
            throw Refusal.badRequest("A link's lifetime must be from one second to 30 days");
          }
          Invitations.Link link = invitations.create(APPLICATION, name, lifetime);
          change.with("expires", link.expires().toString());
          return audit.authPrefix() + InvitationPage.ROUTE + "#" + link.token();
        });
  }

  Optional<Gatehouse.User> find(UserName name) {
    return name.equals(UserName.SUPER_ADMIN)
        ? Optional.empty()
        : users.read(name).map(this::describe);
  }

  private Gatehouse.User describe(User user) {
    return new FoundUser(
        user.name().account(),
        user.name().user(),
        user.adminLevel().isAtLeast(AdminLevel.ADMIN),
        user.accountGroups(),
        suspensions.isSuspended(user));
  }

  List<String> list(String account) {
    return CallAudit.translating(
        () -> {
          ids.require(account);
          return userAdmin.names(APPLICATION, account, Page.first(Page.MAX_LIMIT)).toList();
        });
  }

  void setSuspended(UserName name, boolean suspended) {
    audit
        .change("PUT", name, "/.status")
        .with("enabled", String.valueOf(!suspended))
        .run(() -> suspensions.setUser(APPLICATION, name, suspended ? Suspension.NO_END : null));
  }

  void delete(UserName name) {
    audit.change("DELETE", name, "").run(() -> userAdmin.delete(APPLICATION, name));
  }

  void setPassword(UserName name, String password) {
    audit
        .change("PUT", name, "/.auth")
        .run(
            () -> {
              users.manageable(APPLICATION, name);
              userAdmin.setChosenPassword(APPLICATION, name, password);
            });
  }

  void setAdmin(UserName name, boolean admin) {
    AdminLevel level = admin ? AdminLevel.ADMIN : AdminLevel.USER;
    audit
        .change("PUT", name, "/.groups")
        .with(level)
        .run(() -> userAdmin.setAdminLevel(APPLICATION, name, level));
  }

  void setGroups(UserName name, List<String> wanted) {
    audit
        .change("PUT", name, "/.groups")
        .with("groups", String.join(",", wanted))
        .run(() -> leases.run(APPLICATION, name.account(), () -> replaceGroups(name, wanted)));
  }

  /** It leaves before it joins, so that an outage half way gives no more than was asked for. */
  private void replaceGroups(UserName name, List<String> wanted) {
    List<String> current = users.manageable(APPLICATION, name).accountGroups();
    checkGroups(name, wanted);
    current.stream()
        .filter(group -> !wanted.contains(group))
        .forEach(group -> groups.removeMember(APPLICATION, name, group));
    if (!wanted.isEmpty()) {
      groups.addMember(APPLICATION, name, wanted);
    }
  }

  /** Refuses what joining would, before anything is written. */
  private void checkGroups(UserName name, List<String> wanted) {
    if (!wanted.isEmpty()) {
      wanted.forEach(group -> Names.addressable("group", group));
      AccountGroup.checkFit(name, Set.copyOf(wanted));
      groups.requireUpgraded();
      groups.missingAmong(name.account(), wanted);
    }
  }
}
