package dev.gatehouse.internal.directory;

import java.util.Optional;

/** Says what a token stands for. */
public interface TokenValidator {
  /**
   * Returns nothing if the token is unknown, expired or revoked.
   *
   * @throws StoreException if that cannot be known now
   */
  Optional<Session> validate(Token token);
}
