package dev.gatehouse.server.internal.cli;

/** Ends a command with one line that says what went wrong and what to do. */
final class Failure extends RuntimeException {
  Failure(String message) {
    super(message, null, false, false);
  }
}
