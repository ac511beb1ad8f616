package dev.gatehouse.internal.accounts.secondfactor;

import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Leases;
import java.time.Clock;
import java.time.Instant;

/**
 * Checks the code of a user whose password was right. Used codes and failures are recorded in the
 * store under the account's lease, so more nodes, addresses or restarts give no more tries.
 */
public record CodeVerifier(SecondFactorStore store, Leases leases, Clock clock) {
  /** The code was wrong or used. */
  public static final class WrongCode extends Refusal {
    private WrongCode(String reason) {
      super(401, reason);
    }
  }

  /** Uses up the code, or throws {@link WrongCode}, or a {@link Refusal} with 429. */
  public void verify(User user, String code, RequestTrace trace) {
    boolean recovery = RecoveryCodes.looksLikeOne(code);
    trace.addDetail("second_factor", recovery ? "recovery_code" : "totp");
    // What can be refused without a write is refused without the lease.
    SecondFactor seen = current(user);
    if (recovery) {
      afterRecoveryCode(seen, code, trace);
    } else {
      refuseIfWaiting(seen, trace);
    }
    leases.run(
        Actor.OPERATOR,
        user.name().account(),
        () -> {
          SecondFactor factor = current(user);
          store.write(
              user.name(),
              recovery
                  ? afterRecoveryCode(factor, code, trace)
                  : afterAppCode(user.name(), factor, code, trace));
        });
  }

  private SecondFactor current(User user) {
    return store
        .read(user.name())
        .filter(factor -> factor.id().equals(user.secondFactorId()))
        .orElseThrow(
            () ->
                new WrongCode(
                    "The second factor was changed or lost; try again, or have an admin reset it"));
  }

  /**
   * These cannot be guessed, so they need not wait, and who knows the password locks nobody out.
   */
  private static SecondFactor afterRecoveryCode(
      SecondFactor factor, String code, RequestTrace trace) {
    return factor
        .afterRecoveryCode(code)
        .orElseThrow(() -> wrong("Wrong or used recovery code", trace));
  }

  private SecondFactor afterAppCode(
      UserName name, SecondFactor factor, String code, RequestTrace trace) {
    refuseIfWaiting(factor, trace);
    Instant now = clock.instant();
    // Counted first, or a store that refuses writes would answer guesses for free.
    store.write(name, factor.afterFailure(now));
    long step = factor.totp().stepOf(code, now).orElseThrow(() -> wrong("Wrong code", trace));
    if (step <= factor.lastStep()) {
      throw wrong("That code has been used; wait for the next code", trace);
    }
    return factor.afterCode(step);
  }

  private void refuseIfWaiting(SecondFactor factor, RequestTrace trace) {
    long millis = factor.nextTry().toEpochMilli() - clock.millis();
    if (millis > 0) {
      long seconds = (millis + 999) / 1000;
      trace.retryAfter(seconds);
      throw new Refusal(
          429, "Too many wrong codes; try again in " + seconds + " s, or give a recovery code");
    }
  }

  private static WrongCode wrong(String reason, RequestTrace trace) {
    trace.markWrongPassword();
    return new WrongCode(reason);
  }
}
