package dev.gatehouse.internal.credential.macaroon;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Cache;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.identity.GroupsHeader;
import dev.gatehouse.internal.identity.Token;
import java.util.List;
import org.junit.jupiter.api.Test;

class VerifiedMacaroonTest {
  private static int weightInCache(String routes) {
    Caveats caveats = Caveats.read(List.of(Macaroon.Bytes.of("route=" + routes)), "server");
    VerifiedMacaroon accepted =
        VerifiedMacaroon.of(GroupsHeader.parse("acme:al", "AUTH_"), caveats, 0);
    Token key = new Token("macaroon");
    Cache<Token, VerifiedMacaroon> cache = Caches.bounded();
    cache.put(key, accepted);
    return cache.policy().eviction().orElseThrow().weightOf(key).orElseThrow();
  }

  @Test
  void aCacheCountsTheRoutesThatAHolderAdded() {
    assertThat(weightInCache("/a,/b")).isEqualTo(1);
    // Parsed, these take about 150 KB, and an ordinary entry takes 1 KB.
    assertThat(weightInCache("/,".repeat(2000) + "/")).isGreaterThan(150);
  }
}
