package dev.gatehouse.internal.admin.csv;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.admin.csv.UserSheet.Row;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.AccountGroup;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.internal.text.UnicodeForms;
import dev.gatehouse.store.Page;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares rows with the store, and writes nothing. An import only adds: a user that exists keeps
 * its password, its groups and at least its admin level.
 */
final class ImportPlan {
  private static final Pattern OUTER_SPACE = Pattern.compile("^[\\p{Z}\\s]+|[\\p{Z}\\s]+$");

  /** More than fit into one user, however often a cell repeats them. */
  private static final int MAX_GROUPS_IN_CELL = 100;

  final List<UserChange> changes = new ArrayList<>();
  final List<Remark> errors = new ArrayList<>();
  final List<Remark> warnings = new ArrayList<>();
  private final Map<UserName, Long> firstLines = new HashMap<>();
  private final Set<String> checkedGroups = new HashSet<>();
  private final UserImport parts;
  private final Actor actor;
  private final String account;
  private final boolean renewsLinks;

  ImportPlan(UserImport parts, Actor actor, String account, boolean renewsLinks) {
    this.parts = parts;
    this.actor = actor;
    this.account = account;
    this.renewsLinks = renewsLinks;
  }

  void add(Row row) {
    Documents.damageOf(() -> plan(row))
        .ifPresent(damage -> errors.add(new Remark(row.line(), damage)));
  }

  /** Each group may be fit to create, and yet all together be too many. */
  void checkGroupsTogether(long line) {
    if (!checkedGroups.isEmpty()) {
      check(line, () -> parts.groups().missingAmong(account, checkedGroups));
    }
  }

  /** It lists the account's users and groups, so it is for a dry run only. */
  void warnOfCaseVariants() {
    CaseVariants users =
        new CaseVariants(
            "user", parts.userAdmin().names(actor, account, Page.first(Page.MAX_LIMIT)));
    CaseVariants groups =
        new CaseVariants(
            "group", parts.groups().list(actor, account, all -> all).keySet().stream());
    for (UserChange change : changes) {
      users.add(change.line(), change.name().user()).ifPresent(warnings::add);
      change.groups().forEach(group -> groups.add(change.line(), group).ifPresent(warnings::add));
    }
  }

  /** Checks each cell on its own, so that one run lists all of a row's errors. */
  private void plan(Row row) {
    long line = row.line();
    UserName name = nameIn(row);
    Optional<User> old = parts.users().read(name);
    check(line, () -> checkName(line, name, old.isEmpty()));
    AdminLevel level = attempt(line, () -> levelFor(row, name, old)).orElse(null);
    List<String> groups = attempt(line, () -> groupsFor(row, name, old)).orElse(List.of());
    String password = attempt(line, () -> passwordFor(row, old)).orElse(null);
    boolean invites = old.map(user -> needsLink(line, user, level)).orElse(password == null);
    UserChange change = new UserChange(line, name, old.isEmpty(), password, level, groups, invites);
    if (old.isPresent() && !change.isEmpty()) {
      check(line, () -> AdminRights.requireMayManage(actor, old.get()));
    }
    changes.add(change);
  }

  /** Spaces around a name are a slip, unless Swauth let in a user with that very name. */
  private UserName nameIn(Row row) {
    UserName exact = new UserName(account, Formulas.unescape(row.get(Column.USER)));
    UserName tidy = new UserName(account, tidy(exact.user()));
    return exact.equals(tidy) || parts.users().exists(exact) ? exact : tidy;
  }

  private void checkName(long line, UserName name, boolean isNew) {
    if (name.user().isEmpty()) {
      throw Refusal.badRequest("The user name is missing");
    }
    if (isNew) {
      Names.checkNewUser(name.user());
      if (name.user().matches("\\p{Punct}+")) {
        throw Refusal.badRequest("This is only punctuation, and no user name. Remove the row");
      }
    }
    Long first = firstLines.putIfAbsent(name, line);
    if (first != null) {
      throw Refusal.badRequest("This user is also on line " + first);
    }
  }

  private @Nullable AdminLevel levelFor(Row row, UserName name, Optional<User> old) {
    AdminLevel wanted = parseLevel(row.get(Column.ADMIN_LEVEL));
    AdminLevel level = requireNonNullElse(wanted, AdminLevel.USER);
    if (old.isPresent() && old.get().adminLevel().isAtLeast(level)) {
      if (wanted != null && wanted != old.get().adminLevel()) {
        warn(row.line(), "The user keeps its higher admin level, since an import demotes nobody");
      }
      return null;
    }
    AdminRights.requireMayAssign(actor, name, level);
    return level;
  }

  private static @Nullable AdminLevel parseLevel(String cell) {
    return switch (Column.fold(cell)) {
      case "" -> null;
      case "user", "no", "false" -> AdminLevel.USER;
      case "admin", "accountadmin", "yes", "true" -> AdminLevel.ADMIN;
      case "reselleradmin" -> AdminLevel.RESELLER_ADMIN;
      default ->
          throw Refusal.badRequest(
              "The admin level '"
                  + Text.printable(cell)
                  + "' must be user, admin or reseller_admin");
    };
  }

  private List<String> groupsFor(Row row, UserName name, Optional<User> old) {
    List<String> had = old.map(User::accountGroups).orElse(List.of());
    String cell = Formulas.unescape(row.get(Column.GROUPS));
    // A group's name can have a semicolon, but no comma.
    String separator = cell.contains(",") ? "[,\\r\\n]" : "[;\\r\\n]";
    List<String> added =
        Stream.of(cell.split(separator))
            .map(ImportPlan::tidy)
            .map(this::withoutAccount)
            .filter(group -> !group.isEmpty() && !had.contains(group))
            .distinct()
            .limit(MAX_GROUPS_IN_CELL)
            .toList();
    if (!added.isEmpty()) {
      AccountGroup.checkFit(name, Stream.concat(had.stream(), added.stream()).toList());
      added.forEach(this::checkGroup);
    }
    return added;
  }

  private String withoutAccount(String group) {
    return group.startsWith(account + "/") ? group.substring(account.length() + 1) : group;
  }

  private void checkGroup(String group) {
    if (!checkedGroups.contains(group)) {
      if (checkedGroups.isEmpty()) {
        parts.groups().requireUpgraded();
      }
      parts.groups().missingAmong(account, List.of(Names.addressable("group", group)));
      checkedGroups.add(group);
    }
  }

  private @Nullable String passwordFor(Row row, Optional<User> old) {
    String password = row.get(Column.PASSWORD);
    if (UserSheet.isBlank(password)) {
      return null;
    }
    if (old.isPresent()) {
      warn(row.line(), "The user exists, so the password is ignored");
      return null;
    }
    PasswordHasher.checkNew(password);
    parts.policy().check(password);
    return password;
  }

  /** A link that works may have been passed on already, so it is replaced only on request. */
  private boolean needsLink(long line, User user, @Nullable AdminLevel promotion) {
    if (!PasswordHasher.isUnset(user.auth()) || user.externalIdentity() != null) {
      return false;
    }
    if (promotion != null || renewsLinks) {
      return true;
    }
    if (parts.invitations().isPending(user.name())) {
      warn(line, "The user has not used its link yet, which still works");
      return false;
    }
    return AdminRights.mayManage(actor, user);
  }

  private static String tidy(String cell) {
    return UnicodeForms.composed(OUTER_SPACE.matcher(cell).replaceAll(""));
  }

  private void warn(long line, String message) {
    warnings.add(new Remark(line, message));
  }

  private void check(long line, Runnable check) {
    try {
      check.run();
    } catch (Refusal refusal) {
      errors.add(new Remark(line, refusal.reason()));
    }
  }

  private <T> Optional<T> attempt(long line, Supplier<@Nullable T> step) {
    try {
      return Optional.ofNullable(step.get());
    } catch (Refusal refusal) {
      errors.add(new Remark(line, refusal.reason()));
      return Optional.empty();
    }
  }
}
