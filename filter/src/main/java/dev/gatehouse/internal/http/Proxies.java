package dev.gatehouse.internal.http;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.text.Network;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says where a request comes from. Forwarding headers count only from {@code trusted_proxies}. */
public final class Proxies {
  /** A trusted proxy named a client that is no address. */
  public static final String UNKNOWN = "unknown";

  private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[0-9.]+):[0-9]{1,5}");

  private final List<Network> trusted;

  public Proxies(Config config) {
    trusted =
        Text.commaList(config.text(Setting.TRUSTED_PROXIES)).stream()
            .map(range -> Network.parse(range).orElseThrow())
            .toList();
  }

  /** Returns whether the request's own peer is a trusted proxy. */
  public boolean isFromProxy(HttpServletRequest request) {
    return !trusted.isEmpty() && isTrusted(request.getRemoteAddr());
  }

  /**
   * Returns the nearest hop that is no trusted proxy. Whatever stands before it in {@code
   * X-Forwarded-For} is the client's own word.
   */
  public String clientAddress(HttpServletRequest request) {
    String client = request.getRemoteAddr();
    if (!isTrusted(client) || request.getHeader("X-Forwarded-For") == null) {
      return client;
    }
    List<String> hops =
        Text.commaList(String.join(",", Collections.list(request.getHeaders("X-Forwarded-For"))));
    for (int i = hops.size() - 1; i >= 0 && isTrusted(client); i--) {
      client = withoutPort(hops.get(i));
    }
    return Network.address(client).isPresent() ? client : UNKNOWN;
  }

  private static String withoutPort(String hop) {
    if (!hop.contains(":")) {
      return hop;
    }
    Matcher withPort = WITH_PORT.matcher(hop);
    return withPort.matches() ? withPort.group(1) : hop;
  }

  /** Returns the request under the scheme, host and port at which its client sent it. */
  public HttpServletRequest asSent(HttpServletRequest request) {
    if (trusted.isEmpty()) {
      return request;
    }
    String peer = request.getRemoteAddr();
    return isTrusted(peer) ? new ProxiedRequest(request, peer) : request;
  }

  public boolean isTrusted(String address) {
    return !trusted.isEmpty() && Network.anyContains(trusted, address);
  }
}
