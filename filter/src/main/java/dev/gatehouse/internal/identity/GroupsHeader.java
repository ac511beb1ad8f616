package dev.gatehouse.internal.identity;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;

/** {@code X-Auth-Groups}, in which one server tells another who a caller is. */
public final class GroupsHeader {
  private GroupsHeader() {}

  /**
   * No name may turn into another on the way: a comma that Swauth let in is escaped, and a space at
   * either end is fenced off from HTTP's trimming.
   */
  public static String of(Caller caller) {
    String joined =
        caller.groups().stream().map(group -> group.replace(",", "%2C")).collect(joining(","));
    return (joined.startsWith(" ") ? "," : "") + joined + (joined.endsWith(" ") ? "," : "");
  }

  /** Only the super admin's groups do not start with a user's name. */
  public static Caller parse(String header, String resellerPrefix) {
    List<String> groups =
        Arrays.stream(header.split(",")).filter(group -> !group.isEmpty()).toList();
    String first = groups.isEmpty() ? "" : groups.get(0);
    UserName name =
        first.equals(".auth")
            ? UserName.SUPER_ADMIN
            : UserName.parse(first).orElse(new UserName(first, ""));
    AdminLevel adminLevel = AdminLevel.of(name, groups);
    // No id has a slash, and every account group and group from LDAP has.
    boolean ownsAnAccount =
        groups.stream()
            .skip(2)
            .anyMatch(group -> group.startsWith(resellerPrefix) && !group.contains("/"));
    return new Caller(
        name,
        groups,
        adminLevel == AdminLevel.USER && ownsAnAccount ? AdminLevel.ADMIN : adminLevel,
        null,
        Proof.ASSERTED);
  }
}
