package dev.gatehouse.internal.accounts;

import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.identity.User;
import java.time.Clock;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The user of a key that a request has only named so far. Anyone can name a key, so a suspension is
 * told only when the caller is asked for, after the signature is checked.
 */
public final class KeyOwner implements Caches.Weighted {
  private final Caller caller;
  private final @Nullable Suspension suspension;
  private final Clock clock;
  private final boolean lacksSecondFactor;

  KeyOwner(Caller caller, @Nullable Suspension suspension, Clock clock) {
    this(caller, suspension, clock, false);
  }

  private KeyOwner(
      Caller caller, @Nullable Suspension suspension, Clock clock, boolean lacksSecondFactor) {
    this.lacksSecondFactor = lacksSecondFactor;
    this.caller = caller;
    this.suspension = suspension;
    this.clock = clock;
  }

  /** Returns the caller, or throws {@link Suspended}. */
  public Caller admit() {
    if (suspension != null && suspension.holdsAt(clock.instant())) {
      throw new Suspended(caller.userName(), suspension);
    }
    if (lacksSecondFactor) {
      throw new Suspended.ForSecondFactor(user());
    }
    if (caller.workload() == null) {
      Suspended.refuseIfLapsed(user(), clock);
    }
    return caller;
  }

  /** For bookkeeping. It says nothing of whether the user may come in. */
  public User user() {
    return caller.source().orElseThrow();
  }

  /** Like {@link #user}, for the id of its account. */
  public Optional<String> accountId() {
    return caller.accountId();
  }

  /** Returns the same user with fewer rights. */
  public KeyOwner narrowedBy(UnaryOperator<Caller> narrowing) {
    return new KeyOwner(narrowing.apply(caller), suspension, clock, lacksSecondFactor);
  }

  KeyOwner lackingSecondFactor() {
    return new KeyOwner(caller, suspension, clock, true);
  }

  @Override
  public int weight() {
    return caller.weight();
  }
}
