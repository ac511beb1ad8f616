package dev.gatehouse.internal.monitor;

/** What a request sets out to do, as far as the audit log cares. */
public enum Event {
  /** Trades one credential for another. */
  LOGIN("login"),
  /** Changes what is stored, or mints something. */
  CHANGE("change"),
  /** Anything else, which gets a line only if it fails. */
  ACCESS("refusal");

  final String word;

  Event(String word) {
    this.word = word;
  }
}
