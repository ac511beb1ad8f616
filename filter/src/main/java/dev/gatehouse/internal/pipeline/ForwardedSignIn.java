package dev.gatehouse.internal.pipeline;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.browser.Navigation;
import dev.gatehouse.internal.credential.browser.ReturnAddress;
import dev.gatehouse.internal.credential.browser.SignInAddresses;
import dev.gatehouse.internal.http.Authority;
import dev.gatehouse.internal.http.Proxies;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;

/** Says where a browser that a proxy asks about can sign in. */
final class ForwardedSignIn {
  private final SignInAddresses addresses;
  private final ReturnAddress returnAddress;
  private final Proxies proxies;
  private final boolean spansHosts;

  ForwardedSignIn(Config config, Proxies proxies, SignInAddresses addresses) {
    this.addresses = addresses;
    returnAddress = new ReturnAddress(config);
    this.proxies = proxies;
    spansHosts = config.isSet(Setting.COOKIE_DOMAIN);
  }

  /** Returns the page with the way back, or nothing if the cookie would not help this request. */
  Optional<String> pageFor(Authentication asker, HttpServletRequest check) {
    if (!addresses.hasPage()
        || !Navigation.is(asker.request())
        || asker.caller() != null
        || asker.target().resource() != null
        || isSignInPage(asker.request(), check)) {
      return Optional.empty();
    }
    // Traefik would resolve a bare path against Gatehouse's own address.
    String origin =
        proxies.isFromProxy(check) ? check.getScheme() + "://" + Authority.of(check) : "";
    String path = ReturnAddress.of(asker.request());
    // With its host, the way back still holds if the browser is sent on to a sibling's page.
    String next = spansHosts ? returnAddress.check(origin + path, check).orElse(path) : path;
    return Optional.of(origin + addresses.page(next, check));
  }

  /** A proxy that guards the page, and does not route it here, would send a browser in circles. */
  private boolean isSignInPage(HttpServletRequest asked, HttpServletRequest check) {
    return asked.getRequestURI().equals(addresses.page(null, check));
  }
}
