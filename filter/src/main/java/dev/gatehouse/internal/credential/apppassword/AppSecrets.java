package dev.gatehouse.internal.credential.apppassword;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.text.Alphabet;

/**
 * The text of an app password: {@code gatepw_}, then in hex its id, a mark of its user's generation
 * and 128 random bits.
 */
final class AppSecrets {
  private static final String PREFIX = "gatepw_";
  private static final int ID_LENGTH = 16;
  private static final int MARK_LENGTH = 8;
  private static final int LENGTH = PREFIX.length() + ID_LENGTH + MARK_LENGTH + 32;

  private AppSecrets() {}

  static String random(User user) {
    return PREFIX
        + Secrets.randomHex().substring(0, ID_LENGTH)
        + markOf(user)
        + Secrets.randomHex();
  }

  static boolean hasShape(String text) {
    return text.length() == LENGTH
        && text.startsWith(PREFIX)
        && Alphabet.LOWER_HEX.spells(text.substring(PREFIX.length()));
  }

  static boolean isId(String text) {
    return text.length() == ID_LENGTH && Alphabet.LOWER_HEX.spells(text);
  }

  static String idOf(String secret) {
    return secret.substring(PREFIX.length(), PREFIX.length() + ID_LENGTH);
  }

  /**
   * A password may have any shape, and may even be a copy of an app password. But setting it starts
   * a new, random generation, whose mark it therefore cannot hold.
   */
  static boolean isNewerThanPassword(String text, User user) {
    int mark = PREFIX.length() + ID_LENGTH;
    return user.generation() != null
        && hasShape(text)
        && Secrets.equal(text.substring(mark, mark + MARK_LENGTH), markOf(user));
  }

  private static String markOf(User user) {
    return Secrets.sha256(PREFIX + user.generation()).substring(0, MARK_LENGTH);
  }
}
