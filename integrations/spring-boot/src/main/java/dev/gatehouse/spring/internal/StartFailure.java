package dev.gatehouse.spring.internal;

/** The settings are wrong, or the store cannot be used. */
final class StartFailure extends RuntimeException {
  StartFailure(RuntimeException cause) {
    super("Gatehouse cannot start: " + cause.getMessage(), cause);
  }
}
