package dev.gatehouse.internal.config;

import static dev.gatehouse.internal.text.Checks.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.internal.text.Durations;
import dev.gatehouse.internal.text.Network;
import dev.gatehouse.internal.text.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.Locale;
import java.util.Set;

/** The types of settings' values. An error never quotes the value, which may be a secret. */
enum Shape {
  TEXT,
  LIST,
  NETWORKS,
  FLAG,
  SECONDS,
  SECONDS_OR_ZERO,
  COUNT,
  LONG_SECRET,
  REQUEST_PATH,
  URL_PATH,
  URL_PATH_OR_NONE,
  DOMAIN,
  LOCATOR_VERSION,
  URL,
  PATH,
  RESELLER_PREFIX,
  CLUSTER,
  BUCKET_NAMES,
  AUTHORIZATION;

  private static final Set<String> FALSE = Set.of("false", "0", "no", "off", "f", "n");

  /** Throws {@link IllegalArgumentException} with a clause that follows the setting's name. */
  String normalize(String value) {
    String lower = value.toLowerCase(Locale.ROOT);
    return switch (this) {
      case TEXT, LIST -> value;
      case NETWORKS -> {
        require(
            Text.commaList(value).stream().allMatch(range -> Network.parse(range).isPresent()),
            "must be addresses or ranges such as 10.0.0.0/8, separated by commas");
        yield value;
      }
      case FLAG -> {
        require(Text.isTrue(lower) || FALSE.contains(lower), "must be true or false");
        yield Boolean.toString(Text.isTrue(lower));
      }
      case SECONDS -> {
        long seconds = seconds(value);
        require(seconds >= 1, "must be at least 1 second");
        yield Long.toString(seconds);
      }
      case SECONDS_OR_ZERO -> Long.toString(seconds(value));
      case COUNT -> {
        require(value.matches("0|[1-9][0-9]{0,2}"), "must be a whole number from 0 to 999");
        yield value;
      }
      case LONG_SECRET -> {
        // Anyone who sees one signature can test guesses of its key offline.
        require(value.getBytes(UTF_8).length >= 32, "must be at least 32 bytes long");
        yield value;
      }
      case REQUEST_PATH -> {
        require(value.startsWith("/"), "must be a path that starts with a slash");
        yield value;
      }
      case URL_PATH -> {
        require(
            value.matches("/(?!/)[\\w.~%/-]*"),
            "must be a path within the application, percent-encoded and without a query");
        yield value;
      }
      case URL_PATH_OR_NONE -> lower.equals("none") ? lower : URL_PATH.normalize(value);
      case DOMAIN -> {
        require(
            lower.matches("\\.?([a-z0-9-]+\\.)+[a-z][a-z0-9-]*"),
            "must be a domain such as example.com");
        yield lower.replaceFirst("^\\.", "");
      }
      case LOCATOR_VERSION -> {
        require(lower.equals("current") || lower.equals("legacy"), "must be current or legacy");
        yield lower;
      }
      case URL -> url(value);
      case PATH -> {
        String inner = value.replaceAll("^/+|/+$", "");
        require(
            !inner.isEmpty() && !inner.contains("//") && !inner.matches(".*[\\s?#%;\\\\].*"),
            "must be a path such as /auth/");
        yield "/" + inner + "/";
      }
      case RESELLER_PREFIX -> {
        require(
            value.matches("(\\w[\\w.-]{0,63})?"), "must be one word of ASCII letters and digits");
        yield value.isEmpty() || value.endsWith("_") ? value : value + "_";
      }
      case CLUSTER -> {
        Cluster.parse(value);
        yield value;
      }
      case BUCKET_NAMES -> {
        require(lower.equals("account") || lower.equals("global"), "must be account or global");
        yield lower;
      }
      case AUTHORIZATION -> {
        require(lower.equals("enforce") || lower.equals("delegate"), "must be enforce or delegate");
        yield lower;
      }
    };
  }

  private static long seconds(String value) {
    return Durations.parse(value)
        .orElseThrow(() -> new IllegalArgumentException("must be " + Durations.FORMS))
        .toSeconds();
  }

  /** Returns an HTTP URL without its trailing slash. */
  static String url(String value) {
    String complaint = "needs a URL that starts with http:// or https://";
    require(value.matches("(?i)https?://[^/?#@\\s]+(/[^?#\\s]*)?"), complaint);
    try {
      return new URI(value).toString().replaceAll("/+$", "");
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(complaint);
    }
  }
}
