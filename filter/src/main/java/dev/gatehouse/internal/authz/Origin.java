package dev.gatehouse.internal.authz;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/** Where a request says that it comes from, as far as ACLs care. */
public record Origin(@Nullable String referrer, @Nullable SyncClaim sync) {
  /** A peer's claim to be syncing a container. */
  public record SyncClaim(String key, String peer) {
    @Override
    public String toString() {
      return "SyncClaim[" + peer + "]";
    }
  }

  public static Origin of(HttpServletRequest request) {
    String syncKey = request.getHeader("X-Container-Sync-Key");
    boolean syncing = syncKey != null && request.getHeader("X-Timestamp") != null;
    return new Origin(
        request.getHeader("Referer"),
        syncing
            ? new SyncClaim(
                Text.fromHeader(requireNonNull(syncKey)), canonicalAddress(request.getRemoteAddr()))
            : null);
  }

  /** An IPv6 address has many spellings. The brackets make sure that no name is looked up. */
  static String canonicalAddress(String address) {
    if (!address.contains(":")) {
      return address;
    }
    try {
      return InetAddress.getByName(address.startsWith("[") ? address : "[" + address + "]")
          .getHostAddress();
    } catch (UnknownHostException e) {
      return address;
    }
  }
}
