package dev.gatehouse.store.internal.remote;

import static dev.gatehouse.store.StoreException.Kind.REJECTED;

import dev.gatehouse.store.StoreException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Carries metadata in HTTP headers. */
public final class HeaderText {
  private static final Pattern TOKEN = Pattern.compile("[-!#$%&'*+.^_`|~0-9a-z]+");
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0a-\\x1f\\x7f]");

  private HeaderText() {}

  /** Escapes underscores, which Swift turns into hyphens and some proxies drop. */
  public static String name(String key) {
    if (!TOKEN.matcher(key).matches()) {
      throw new StoreException(
          REJECTED, "The metadata key " + key + " is no lower-case HTTP token");
    }
    return key.replace("%", "%25").replace("_", "%5f");
  }

  /** Undoes {@link #name}. */
  public static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replace("%5f", "_").replace("%25", "%");
  }

  /** Returns {@code text} if a header can hold it. */
  public static String value(String name, String text) {
    if (CONTROL.matcher(text).find()) {
      throw new StoreException(REJECTED, "The value of " + name + " has a control character");
    }
    return text;
  }
}
