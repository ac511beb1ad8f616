package dev.gatehouse.internal.oidc.remote;

import dev.gatehouse.internal.accounts.provider.Provider;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;

/** Keeps slow providers from taking the server's threads, or each other's. */
final class WaitingThreads {
  private static final int MAX_EACH = 16;
  private static final int MAX_ALL = 48;

  /** The places past these are for providers that nobody waits for yet. */
  private static final int MAX_SHARED = 32;

  private final Map<UUID, Integer> waiting = new HashMap<>();
  private int all;

  <T> T call(Provider provider, Supplier<T> wait) {
    enter(provider);
    try {
      return wait.get();
    } finally {
      leave(provider);
    }
  }

  private synchronized void enter(Provider provider) {
    int own = waiting.getOrDefault(provider.uuid(), 0);
    if (own >= MAX_EACH || all >= (own == 0 ? MAX_ALL : MAX_SHARED)) {
      throw new ProviderFailure(provider, "has too many requests waiting for it; try again");
    }
    waiting.put(provider.uuid(), own + 1);
    all++;
  }

  private synchronized void leave(Provider provider) {
    waiting.computeIfPresent(provider.uuid(), (uuid, own) -> own == 1 ? null : own - 1);
    all--;
  }
}
