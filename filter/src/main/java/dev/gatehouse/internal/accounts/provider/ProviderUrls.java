package dev.gatehouse.internal.accounts.provider;

import static dev.gatehouse.internal.text.Checks.require;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Pattern;

/** Says which URLs a provider may have. Each check throws {@link IllegalArgumentException}. */
public final class ProviderUrls {
  private static final int MAX_LENGTH = 2000;
  private static final int MAX_PORT = 65_535;

  /** By its spelling, since what a name resolves to can change. */
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.[0-9]{1,3}){3}|\\[::1]");

  private ProviderUrls() {}

  static void checkIssuer(String issuer) {
    require(parse("issuer", issuer).getRawQuery() == null, "issuer cannot have a query");
    require(
        !issuer.contains("/.well-known/openid-configuration"),
        "issuer is the URL without /.well-known/openid-configuration");
  }

  /** Reads a URL that a provider has named. One elsewhere cannot point at this machine. */
  public static URI endpoint(String issuer, String field, String text) {
    URI url = parse(field, text);
    require(
        !isLoopback(url) || isLoopback(URI.create(issuer)),
        field + " is on loopback, and the issuer is not");
    return url;
  }

  private static URI parse(String field, String text) {
    require(text.length() <= MAX_LENGTH, field + " is over 2,000 characters");
    URI url;
    try {
      url = new URI(text);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(field + " is not a URL", e);
    }
    require(
        url.getHost() != null && url.getPort() <= MAX_PORT,
        field + " must be a URL such as https://login.example.com");
    require(
        "https".equals(url.getScheme()) || ("http".equals(url.getScheme()) && isLoopback(url)),
        field + " must start with https://, unless it is on loopback");
    require(
        url.getRawUserInfo() == null && url.getRawFragment() == null,
        field + " cannot have a user or a fragment");
    return url;
  }

  private static boolean isLoopback(URI url) {
    return LOOPBACK.matcher(url.getHost()).matches();
  }
}
