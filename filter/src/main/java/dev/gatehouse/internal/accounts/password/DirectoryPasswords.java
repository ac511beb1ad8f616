package dev.gatehouse.internal.accounts.password;

import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.throttle.NotChecked;
import java.util.List;

/**
 * Checks the passwords of users whose auth is {@link PasswordHasher#inDirectory}. An extension adds
 * one to the node, so that the filter needs no LDAP library.
 */
public interface DirectoryPasswords {
  /** For a node without that extension. */
  DirectoryPasswords MISSING =
      (user, passwords) -> {
        throw new Refusal(
            503, "This user's password is in LDAP, and this node lacks gatehouse-ldap");
      };

  /** Returns whether one of the passwords is right, or throws a {@link Refusal} with 503. */
  boolean verify(User user, List<String> passwords);

  /** Returns whether one of them was right just now. It touches only memory. */
  default boolean remembers(User user, List<String> passwords) {
    return false;
  }

  /** Throws {@link NotChecked} if memory shows that no password of the user can be checked now. */
  default void refuseIfDown(User user) {}
}
