package dev.gatehouse.internal.credential.browser;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Knows where a browser signs in, and where it goes afterwards. */
public final class SignInAddresses {
  private static final String NONE = "none";

  private final String prefix;
  private final String page;
  private final ReturnAddress returnAddress;
  private volatile boolean hasSingleSignOn;

  /** Throws {@link IllegalArgumentException} if only a signed-in user could see the page. */
  public SignInAddresses(Config config, Authorizer authorizer) {
    prefix = config.authPrefix();
    page = config.find(Setting.LOGIN_PAGE).orElse(prefix + "login");
    returnAddress = new ReturnAddress(config);
    if (hasOwnPage()) {
      require(
          authorizer.isPublic("GET", Text.percentDecodeOrKeep(page)),
          "login_page must be open to all; add 'GET " + page + " anyone' to routes");
    }
  }

  /** Returns whether browsers are sent to a page at all. */
  public boolean hasPage() {
    return !page.equals(NONE);
  }

  /** Has the sign-in page link to the route {@code sso}, which an extension adds. */
  public void offerSingleSignOn() {
    hasSingleSignOn = true;
  }

  Optional<String> singleSignOn(String next, HttpServletRequest request) {
    return hasSingleSignOn
        ? Optional.of(route("sso", request) + "?next=" + Text.percentEncode(next))
        : Optional.empty();
  }

  /** Returns whether the application shows the form. */
  boolean hasOwnPage() {
    return hasPage() && !page.equals(prefix + "login");
  }

  /** Returns the path of one of the filter's routes, as the browser names it. */
  public String route(String name, HttpServletRequest request) {
    return request.getContextPath() + prefix + name;
  }

  /** Returns the path and query of the sign-in page, which leads on to {@code next} if it may. */
  public String page(@Nullable String next, HttpServletRequest request) {
    return request.getContextPath()
        + page
        + returnAddress
            .check(next, request)
            .map(to -> "?next=" + Text.percentEncode(to))
            .orElse("");
  }

  /** Returns {@code next} if it is on the site, and else the application's root. */
  public String afterSignIn(@Nullable String next, HttpServletRequest request) {
    return returnAddress.check(next, request).orElse(request.getContextPath() + "/");
  }

  String afterSignOut(@Nullable String next, HttpServletRequest request) {
    return returnAddress
        .check(next, request)
        .orElse(request.getContextPath() + (hasPage() ? page : "/"));
  }
}
