package dev.gatehouse.store.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Swift's rules for names, which hold on every store. */
public final class LegalNames {
  private static final int MAX_SEGMENT_BYTES = 256;
  private static final int MAX_OBJECT_BYTES = 1024;

  private LegalNames() {}

  /** Checks the name of an account or a container. */
  public static void checkSegment(String kind, String name) {
    check(kind, name, MAX_SEGMENT_BYTES);
    if (name.indexOf('/') >= 0) {
      throw new IllegalArgumentException("The " + kind + " name contains a slash");
    }
  }

  public static void checkObject(String name) {
    check("object", name, MAX_OBJECT_BYTES);
  }

  private static void check(String kind, String name, int maxBytes) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("The " + kind + " name is empty");
    }
    if (name.getBytes(UTF_8).length > maxBytes) {
      throw new IllegalArgumentException("The " + kind + " name is over " + maxBytes + " bytes");
    }
    if (name.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
      throw new IllegalArgumentException("The " + kind + " name has a NUL or is not valid Unicode");
    }
  }
}
