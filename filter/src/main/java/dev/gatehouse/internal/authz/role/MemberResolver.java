package dev.gatehouse.internal.authz.role;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Text;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Binds the members of a role to the users that have those names now. */
record MemberResolver(Users users, AccountIds ids) {
  List<Role.Member> members(String account, Roles.Draft draft) {
    String accountId = ids.require(account);
    Set<String> defaults = new HashSet<>(draft.defaultMembers());
    Map<String, Role.Member> members = new LinkedHashMap<>();
    for (String given :
        Stream.concat(draft.members().stream(), draft.defaultMembers().stream())
            .distinct()
            .toList()) {
      User user = member(account, given);
      Role.Member member =
          new Role.Member(user.name().user(), user.uuid(accountId), defaults.contains(given));
      members.merge(member.name(), member, (first, second) -> first.byDefault() ? first : second);
    }
    return List.copyOf(members.values());
  }

  Role.Member member(String account, String given, boolean byDefault) {
    User user = member(account, given);
    return new Role.Member(user.name().user(), user.uuid(ids.require(account)), byDefault);
  }

  /** Takes {@code user}, or {@code account:user} as groups and logins have it. */
  private User member(String account, String given) {
    return Stream.concat(
            Stream.of(new UserName(account, given)),
            UserName.parse(given).filter(full -> full.account().equals(account)).stream())
        .flatMap(name -> users.read(name).stream())
        .findFirst()
        .orElseThrow(() -> Refusal.badRequest("The account has no user " + Text.printable(given)));
  }
}
