package dev.gatehouse.internal.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.RequestTrace;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A random secret that logs a user in beside its own password. What is issued at such a login ends
 * with it.
 *
 * @param ownerUuid ties it to its user through any change, but not past a deletion
 * @param digest the SHA-256 of the secret
 * @param role if not null, the only rights that it gives
 */
public record SecondaryPassword(
    String id,
    String name,
    UUID ownerUuid,
    String digest,
    @Nullable Instant expires,
    Caller.@Nullable AssumedRole role) {

  public boolean isAmong(List<String> candidates) {
    for (String sent : candidates) {
      if (Secrets.equalGivenLength(Secrets.sha256(sent).getBytes(UTF_8), digest.getBytes(UTF_8))) {
        return true;
      }
    }
    return false;
  }

  /** Returns when it stops working, in milliseconds since the epoch. */
  public long endMillis() {
    return expires == null ? Long.MAX_VALUE : expires.toEpochMilli();
  }

  /** Names it in the request's audit line. */
  public void addTo(RequestTrace trace) {
    trace.addDetail("app_password", name);
    trace.addDetail("app_password_id", id);
  }

  /** Leaves out the digest. */
  @Override
  public String toString() {
    return id;
  }
}
