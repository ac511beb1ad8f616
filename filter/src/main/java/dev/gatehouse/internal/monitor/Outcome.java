package dev.gatehouse.internal.monitor;

import java.util.Locale;

/** How a request ended. */
enum Outcome {
  ALLOWED,
  REFUSED,
  THROTTLED,
  ERROR;

  final String word = name().toLowerCase(Locale.ROOT);

  static Outcome of(int status) {
    if (status < 400) {
      return ALLOWED;
    }
    if (status == 429) {
      return THROTTLED;
    }
    return status < 500 ? REFUSED : ERROR;
  }
}
