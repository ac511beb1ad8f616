package dev.gatehouse.internal.text;

import java.util.Arrays;

/** A set of ASCII characters, for checks on every request, where a pattern would be too slow. */
public final class Alphabet {
  private static final int ASCII = 0x80;

  public static final Alphabet DIGITS = range('0', '9');
  public static final Alphabet LOWER_HEX = DIGITS.with("abcdef");

  /** What RFC 3986 never percent-encodes. */
  public static final Alphabet UNRESERVED =
      DIGITS.with("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-._~");

  private final boolean[] members;

  private Alphabet(boolean[] members) {
    this.members = members;
  }

  public static Alphabet range(char first, char last) {
    boolean[] members = new boolean[ASCII];
    Arrays.fill(members, first, last + 1, true);
    return new Alphabet(members);
  }

  public Alphabet with(String characters) {
    boolean[] more = members.clone();
    for (int i = 0; i < characters.length(); i++) {
      more[characters.charAt(i)] = true;
    }
    return new Alphabet(more);
  }

  public boolean has(int character) {
    return character >= 0 && character < ASCII && members[character];
  }

  /** Returns whether the text has no other character, which is true of an empty one. */
  public boolean spells(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!has(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }
}
