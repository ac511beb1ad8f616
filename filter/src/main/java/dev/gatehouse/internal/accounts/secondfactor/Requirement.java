package dev.gatehouse.internal.accounts.secondfactor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.password.PasswordHasher;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.text.Json;
import java.util.Locale;
import java.util.stream.Stream;

/** Which of an account's users must have a second factor. */
public enum Requirement {
  NOBODY,
  ADMINS,
  EVERYONE;

  public static final String FIELD = "required_of";

  /** Throws {@link IllegalArgumentException} with a clause. */
  public static Requirement parse(JsonNode json) {
    String word = Json.text(json, FIELD);
    return Stream.of(values())
        .filter(each -> each.word().equals(word))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException(FIELD + " must be nobody, admins or everyone"));
  }

  public ObjectNode toJson() {
    return Json.object().put(FIELD, word());
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A second factor guards a password, so a user that has none is not asked for one. */
  public boolean covers(User user) {
    return (this == EVERYONE || (this == ADMINS && user.adminLevel().isAtLeast(AdminLevel.ADMIN)))
        && !PasswordHasher.isUnset(user.auth());
  }

  /** Returns whether the user must set one up before the password it logged in with works. */
  public boolean keepsOut(User user) {
    return covers(user) && user.secondFactorId() == null && user.secondaryPassword() == null;
  }
}
