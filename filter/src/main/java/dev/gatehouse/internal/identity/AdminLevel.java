package dev.gatehouse.internal.identity;

import java.util.List;

/** Which accounts and users a user may manage, from least to most. */
public enum AdminLevel {
  USER,
  ADMIN,
  RESELLER_ADMIN,
  SUPER_ADMIN;

  public static final String ADMIN_GROUP = ".admin";
  public static final String RESELLER_GROUP = ".reseller_admin";

  public static AdminLevel of(UserName name, List<String> groups) {
    if (name.equals(UserName.SUPER_ADMIN)) {
      return SUPER_ADMIN;
    }
    if (groups.contains(RESELLER_GROUP)) {
      return RESELLER_ADMIN;
    }
    return groups.contains(ADMIN_GROUP) ? ADMIN : USER;
  }

  public boolean isAtLeast(AdminLevel other) {
    return compareTo(other) >= 0;
  }

  public List<String> groups() {
    return switch (this) {
      case USER -> List.of();
      case ADMIN -> List.of(ADMIN_GROUP);
      case RESELLER_ADMIN, SUPER_ADMIN -> List.of(ADMIN_GROUP, RESELLER_GROUP);
    };
  }
}
