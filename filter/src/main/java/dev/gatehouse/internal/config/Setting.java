package dev.gatehouse.internal.config;

import dev.gatehouse.internal.text.Spelling;
import dev.gatehouse.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every setting, with its default and the shape of its value. */
public enum Setting {
  CONFIG_FILE(Shape.TEXT),
  STORE(Shape.TEXT, "file:gatehouse-data/store"),
  S3_ENDPOINT(Shape.URL),
  S3_REGION(Shape.TEXT),
  S3_PATH_STYLE(Shape.FLAG),
  S3_ACCESS_KEY_ID(Shape.TEXT),
  S3_SECRET_ACCESS_KEY(Shape.TEXT),
  SWIFT_USER(Shape.TEXT),
  SWIFT_KEY(Shape.TEXT),
  DEFAULT_STORAGE_POLICY(Shape.TEXT),
  NODE_TIMEOUT(Shape.SECONDS, "10"),
  SUPER_ADMIN_KEY(Shape.TEXT),
  SECRET_KEY(Shape.TEXT),
  PREVIOUS_SECRET_KEY(Shape.TEXT),
  RESELLER_PREFIX(Shape.RESELLER_PREFIX, "AUTH_"),
  AUTH_PREFIX(Shape.PATH, "/auth/"),
  DEFAULT_SWIFT_CLUSTER(Shape.CLUSTER),
  TOKEN_LIFE(Shape.SECONDS, "86400"),
  MAX_TOKEN_LIFE(Shape.SECONDS),
  SESSION_LIFE(Shape.SECONDS, "1209600"),
  SESSION_IDLE_TIMEOUT(Shape.SECONDS, "86400"),
  COOKIE_DOMAIN(Shape.DOMAIN),
  LOGIN_PAGE(Shape.URL_PATH_OR_NONE),
  LOGIN_STYLESHEET(Shape.URL_PATH),
  BASIC_AUTH(Shape.FLAG, "false"),
  MAX_LOGIN_FAILURES(Shape.COUNT, "20"),
  MIN_PASSWORD_LENGTH(Shape.COUNT),
  MAX_STALE(Shape.SECONDS, "60"),
  AUTH_TYPE(Shape.TEXT, "argon2id"),
  AUTH_TYPE_SALT(Shape.TEXT),
  HASH_PATH_PREFIX(Shape.TEXT, ""),
  HASH_PATH_SUFFIX(Shape.TEXT, ""),
  S3_SUPPORT(Shape.FLAG, "false"),
  STORAGE_DOMAIN(Shape.LIST, ""),
  BUCKET_NAMES(Shape.BUCKET_NAMES),
  KEY_GRACE(Shape.SECONDS_OR_ZERO, "86400"),
  DEFAULT_ACCOUNT(Shape.TEXT, "default"),
  JWT_ISSUER(Shape.TEXT, "gatehouse"),
  JWT_AUDIENCE(Shape.LIST, ""),
  JWT_SECRET(Shape.LONG_SECRET),
  JWT_LIFE(Shape.SECONDS_OR_ZERO),
  MAX_JWT_LIFE(Shape.SECONDS_OR_ZERO),
  JWT_REFRESH_LIMIT(Shape.SECONDS_OR_ZERO, "604800"),
  GUEST(Shape.FLAG, "false"),
  SERVER_ID(Shape.TEXT, "gatehouse"),
  MACAROON_KEY(Shape.LONG_SECRET),
  LOCATOR_KEY(Shape.TEXT),
  LOCATOR_VERSION(Shape.LOCATOR_VERSION, "current"),
  LOCATOR_LIFE(Shape.SECONDS, "1209600"),
  LOCATOR_SOURCE(Shape.REQUEST_PATH),
  SWAUTH_REMOTE(Shape.URL),
  SWAUTH_REMOTE_TIMEOUT(Shape.SECONDS, "10"),
  AUTHORIZATION(Shape.AUTHORIZATION, "enforce"),
  ROUTES(Shape.LIST, ""),
  TRUSTED_PROXIES(Shape.NETWORKS, ""),
  AUDIT_LOG(Shape.TEXT),
  AUDIT_WRITES(Shape.FLAG, "false"),
  ACTIVITY_DAYS(Shape.COUNT, "0"),
  METRICS_KEY(Shape.LONG_SECRET),
  ALLOW_OVERRIDES(Shape.FLAG, "true"),
  ALLOWED_SYNC_HOSTS(Shape.LIST, "127.0.0.1");

  final Shape shape;
  final @Nullable String fallback;

  Setting(Shape shape) {
    this(shape, null);
  }

  Setting(Shape shape, @Nullable String fallback) {
    this.shape = shape;
    this.fallback = fallback;
  }

  /** Returns the name that users write. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the type that an IDE should ask for. A list's items are separated by commas. */
  public Class<?> type() {
    return switch (shape) {
      case LIST, NETWORKS -> List.class;
      case FLAG -> Boolean.class;
      case COUNT -> Integer.class;
      default -> String.class;
    };
  }

  /** Finds a setting by its name, in any letter case. */
  static Optional<Setting> find(String name) {
    return Arrays.stream(values())
        .filter(setting -> setting.name().equalsIgnoreCase(name))
        .findAny();
  }

  /** Like {@link #find}, but says what the user may have meant. */
  static Setting named(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown setting '"
                        + Text.printable(name)
                        + "'; the nearest valid one is '"
                        + nearest(name)
                        + "'"));
  }

  static String nearest(String name) {
    return Spelling.nearest(name, Arrays.stream(values()).map(Setting::key).toList());
  }

  /**
   * Returns the value in the one form that the rest of the code sees.
   *
   * @return nothing for an empty value, where that only means "not set"
   */
  Optional<String> normalize(String value) {
    if (value.isEmpty() && shape != Shape.LIST && shape != Shape.RESELLER_PREFIX) {
      return Optional.empty();
    }
    try {
      return Optional.of(shape.normalize(value));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(key() + " " + e.getMessage(), e);
    }
  }
}
