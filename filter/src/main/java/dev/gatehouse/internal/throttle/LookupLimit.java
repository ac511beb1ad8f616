package dev.gatehouse.internal.throttle;

import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Limits the store reads that one address can cause with credentials that do not exist. A look-up
 * that finds something is free, and a credential that this node has found before is never held up,
 * so clients that share an address with a flood keep working.
 *
 * <p>The look-ups lie deep below code that knows no request, so the thread carries it.
 */
public final class LookupLimit {
  public static final int BURST = 1000;
  private static final Duration WINDOW = Duration.ofSeconds(10);
  private static final ThreadLocal<@Nullable Scope> CURRENT = new ThreadLocal<>();

  /** While it is open, this thread's look-ups count against one request's client. */
  public final class Scope implements AutoCloseable {
    private final HttpServletRequest request;
    private final @Nullable Scope outer = CURRENT.get();

    private Scope(HttpServletRequest request) {
      this.request = request;
    }

    private <T> Optional<T> run(Supplier<Optional<T>> lookup) {
      String address = proxies.clientAddress(request);
      if (proxies.isFromProxy(request) && address.equals(request.getRemoteAddr())) {
        // A trusted peer that names no client asks for many, as a node without a store does.
        return lookup.get();
      }
      String network = LoginAttempt.networkOf(address);
      if (failures.waitMillis(network, 0) > 0) {
        RequestTrace.of(request, proxies).retryAfter(1);
        throw new Refusal(429, "Too many unknown credentials from this address; try again in 1 s");
      }
      Optional<T> found = lookup.get();
      if (found.isEmpty()) {
        synchronized (failures) {
          failures.charge(network, 1);
        }
      }
      return found;
    }

    @Override
    public void close() {
      CURRENT.set(outer);
    }
  }

  private final Proxies proxies;
  private final RateLimit failures;

  public LookupLimit(Proxies proxies, Clock clock) {
    this.proxies = proxies;
    failures = new RateLimit(BURST, WINDOW, clock);
  }

  public Scope open(HttpServletRequest request) {
    Scope scope = new Scope(request);
    CURRENT.set(scope);
    return scope;
  }

  /** Looks up what a client has named, or throws a {@link Refusal} with 429. */
  public static <T> Optional<T> run(Supplier<Optional<T>> lookup) {
    Scope scope = CURRENT.get();
    return scope == null ? lookup.get() : scope.run(lookup);
  }

  /** Counts work that any client can cause as a look-up that failed, or refuses with 429. */
  public static void charge() {
    run(Optional::empty);
  }

  /** Like {@link TrustedCache#get}, for a key that a client may have made up. */
  public static <K, V> Optional<V> get(
      TrustedCache<K, V> cache, K key, Function<K, Optional<Stamped<V>>> loader) {
    Stamped<V> cached = cache.peek(key);
    if (cached != null) {
      return Optional.of(cached.value());
    }
    return cache.knows(key) ? cache.get(key, loader) : run(() -> cache.get(key, loader));
  }
}
