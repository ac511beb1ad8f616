package dev.gatehouse.internal.macaroon;

import com.github.benmanes.caffeine.cache.Cache;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.directory.Caller;
import dev.gatehouse.internal.directory.Token;

/**
 * Verifies with {@code macaroon_key} alone. It believes the identifier, so it sees no revocation.
 */
public final class KeyOnlyVerifier implements MacaroonScheme.Verifier {
  private final Cache<Token, Accepted> verified = Caches.bounded();
  private final String key;
  private final String serverId;

  public KeyOnlyVerifier(Config config) {
    key = config.text(Setting.MACAROON_KEY);
    serverId = config.text(Setting.SERVER_ID);
  }

  @Override
  public Accepted verify(Token macaroon) {
    Accepted accepted = verified.getIfPresent(macaroon);
    if (accepted == null) {
      Presented presented = Presented.parse(macaroon.text());
      Caveats caveats = presented.verify(key, serverId);
      Identifier id = presented.identifier();
      accepted =
          Accepted.of(
              Caller.asserted(id.user(), id.groups(), id.accountId()), caveats, Long.MAX_VALUE);
      verified.put(macaroon, accepted);
    }
    return accepted;
  }
}
