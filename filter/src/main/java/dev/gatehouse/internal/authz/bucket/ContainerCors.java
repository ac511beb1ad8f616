package dev.gatehouse.internal.authz.bucket;

import com.github.benmanes.caffeine.cache.Cache;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.cors.CorsRule;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.throttle.LookupLimit;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * Reads Swift's CORS settings from a container's metadata. A servlet changes that without an
 * invalidation event, so an entry lasts only for seconds.
 */
public final class ContainerCors {
  private static final Duration LIFETIME = Duration.ofSeconds(10);

  private record Entry(Optional<CorsRule> rule, Instant expires) implements Caches.Weighted {
    @Override
    public int weight() {
      return rule.map(found -> (found.origins().size() + found.exposed().size()) / 16).orElse(0);
    }
  }

  private final Cache<TenantBucket, Entry> cache = Caches.bounded();
  private final Documents documents;
  private final String prefix;
  private final Clock clock;

  public ContainerCors(Config config, Documents documents, Clock clock) {
    this.documents = documents;
    this.prefix = config.resellerPrefix();
    this.clock = clock;
  }

  /** Throws a {@link Refusal} for a client that has named too many containers that do not exist. */
  public Optional<CorsRule> ruleOf(Resource container) {
    String account = container.account();
    if (!account.startsWith(prefix) || account.startsWith(prefix + ".")) {
      return Optional.empty();
    }
    TenantBucket bucket = TenantBucket.of(container);
    Instant now = clock.instant();
    Entry known = cache.getIfPresent(bucket);
    if (known != null && now.isBefore(known.expires())) {
      return known.rule();
    }
    Optional<Entry> read =
        LookupLimit.run(() -> bucket.metadataIn(documents.store()))
            .map(metadata -> new Entry(CorsRule.ofSwift(metadata), now.plus(LIFETIME)));
    read.ifPresent(entry -> cache.put(bucket, entry));
    return read.flatMap(Entry::rule);
  }

  public void forget(Resource container) {
    cache.invalidate(TenantBucket.of(container));
  }
}
