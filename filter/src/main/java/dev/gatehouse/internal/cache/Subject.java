package dev.gatehouse.internal.cache;

import dev.gatehouse.internal.crypto.Secrets;
import java.util.HexFormat;

/**
 * Something that can change, such as one user, known only by a short digest. Two subjects with one
 * digest cost each other a reload, and nothing else.
 */
public record Subject(int digest) {
  /** Stands for a change too broad to name. */
  public static final Subject EVERYTHING = new Subject(0);

  public static Subject of(String kind, String name) {
    return new Subject(HexFormat.fromHexDigits(Secrets.sha256(kind + ":" + name), 0, 8));
  }

  /** Reads {@link #hex}. What cannot be read may be about anything. */
  public static Subject parse(String hex) {
    return hex.matches("\\p{XDigit}{8}") ? new Subject(HexFormat.fromHexDigits(hex)) : EVERYTHING;
  }

  public String hex() {
    return HexFormat.of().toHexDigits(digest);
  }
}
