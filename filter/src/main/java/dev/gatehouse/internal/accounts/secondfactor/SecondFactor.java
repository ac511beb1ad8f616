package dev.gatehouse.internal.accounts.secondfactor;

import dev.gatehouse.internal.crypto.Secrets;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * A user's second factor as it is stored.
 *
 * @param id counts only while the user's own object names it
 * @param recoveryDigests of the recovery codes that are left
 * @param lastStep of the last code that was accepted. No code up to it works again
 * @param failures the wrong codes since then
 * @param nextTry until when no code of the app is looked at
 */
public record SecondFactor(
    String id,
    Totp totp,
    List<String> recoveryDigests,
    long lastStep,
    int failures,
    Instant nextTry) {
  private static final int FREE_FAILURES = 5;
  private static final Duration FIRST_WAIT = Duration.ofSeconds(30);
  private static final Duration LONGEST_WAIT = Duration.ofHours(1);

  /** Returns a new factor, whose code at {@code step} has been used to confirm it. */
  public static SecondFactor first(Totp totp, List<String> recoveryCodes, long step) {
    String id = Secrets.randomHex();
    List<String> digests =
        recoveryCodes.stream().map(code -> RecoveryCodes.digest(code, id)).toList();
    return new SecondFactor(id, totp, digests, step, 0, Instant.EPOCH);
  }

  SecondFactor afterCode(long step) {
    return new SecondFactor(id, totp, recoveryDigests, step, 0, Instant.EPOCH);
  }

  /** Returns nothing unless the code is one of those that are left. */
  Optional<SecondFactor> afterRecoveryCode(String code) {
    String digest = RecoveryCodes.digest(code, id);
    List<String> left =
        recoveryDigests.stream().filter(each -> !Secrets.equal(digest, each)).toList();
    return left.size() == recoveryDigests.size()
        ? Optional.empty()
        : Optional.of(new SecondFactor(id, totp, left, lastStep, 0, Instant.EPOCH));
  }

  /** After the first few, each failure doubles the wait. */
  SecondFactor afterFailure(Instant now) {
    int doublings = failures + 1 - FREE_FAILURES;
    Duration wait =
        doublings < 0 ? Duration.ZERO : FIRST_WAIT.multipliedBy(1L << Math.min(doublings, 10));
    Instant next =
        wait.isZero() ? Instant.EPOCH : now.plus(Collections.min(List.of(wait, LONGEST_WAIT)));
    return new SecondFactor(id, totp, recoveryDigests, lastStep, failures + 1, next);
  }
}
