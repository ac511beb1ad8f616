package dev.gatehouse;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.store.ObjectStore;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings of an {@link AuthFilter}, given in code. They are checked when the filter starts.
 */
public final class Settings {
  final Map<String, String> values;
  final @Nullable ObjectStore store;
  final List<KeyType> keyTypes;
  final Clock clock;

  private Settings(Builder builder) {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(builder.values));
    store = builder.store;
    keyTypes = List.copyOf(builder.keyTypes);
    clock = builder.clock;
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Who decides on requests under {@code /v1/}. */
  public enum Authorization {
    /** The filter, before the servlet runs. It knows no ACLs, so only owners get in. */
    ENFORCE,
    /** The servlet, which must call {@link Access#authorize} with the ACLs that it holds. */
    DELEGATE
  }

  /** Where the name of an S3 bucket is unique. */
  public enum BucketNames {
    /** In its account. An S3 request reaches only its signer's buckets. */
    ACCOUNT,
    /** Across accounts, as at Amazon. A bucket can be opened to other accounts, or to anyone. */
    GLOBAL
  }

  /** Each method is named after its setting: {@code tokenLife} sets {@code token_life}. */
  public static final class Builder {
    private final Map<String, String> values = new LinkedHashMap<>();
    private final List<KeyType> keyTypes = new ArrayList<>();
    private @Nullable ObjectStore store;
    private Clock clock = Clock.systemUTC();

    private Builder() {}

    /** Sets any setting by its snake_case name. */
    public Builder set(String name, String value) {
      values.put(requireNonNull(name), requireNonNull(value, name));
      return this;
    }

    private Builder put(Setting setting, Object value) {
      return set(setting.key(), requireNonNull(value, setting.key()).toString());
    }

    /** Reads more settings from a properties or INI file. */
    public Builder configFile(Path file) {
      return put(Setting.CONFIG_FILE, file);
    }

    /**
     * Keeps everything at {@code file:DIR}, {@code s3://BUCKET/PREFIX} or {@code swift:URL}, or for
     * a test in {@code memory:}.
     */
    public Builder store(String location) {
      return put(Setting.STORE, location);
    }

    /** Keeps everything in a store that the caller has opened and will close. */
    public Builder store(ObjectStore store) {
      this.store = requireNonNull(store);
      return this;
    }

    /** Sets the endpoint of an S3 store that is not AWS. */
    public Builder s3Endpoint(URI endpoint) {
      return put(Setting.S3_ENDPOINT, endpoint);
    }

    /** Sets the region of the S3 store. */
    public Builder s3Region(String region) {
      return put(Setting.S3_REGION, region);
    }

    /** Chooses whether the S3 store's bucket goes in the path or in the host name. */
    public Builder s3PathStyle(boolean pathStyle) {
      return put(Setting.S3_PATH_STYLE, pathStyle);
    }

    /** Sets the S3 store's access key, in place of the AWS SDK's usual sources. */
    public Builder s3AccessKeyId(String id) {
      return put(Setting.S3_ACCESS_KEY_ID, id);
    }

    /** Sets the secret of the S3 store's access key. */
    public Builder s3SecretAccessKey(String secret) {
      return put(Setting.S3_SECRET_ACCESS_KEY, secret);
    }

    /** Sets the {@code account:user} that logs in to the Swift store. */
    public Builder swiftUser(String user) {
      return put(Setting.SWIFT_USER, user);
    }

    /** Sets the password of that user. */
    public Builder swiftKey(String password) {
      return put(Setting.SWIFT_KEY, password);
    }

    /** Sets the storage policy of the containers made in the Swift store. */
    public Builder defaultStoragePolicy(String policy) {
      return put(Setting.DEFAULT_STORAGE_POLICY, policy);
    }

    /** Bounds the wait for a remote store. */
    public Builder nodeTimeout(Duration timeout) {
      return put(Setting.NODE_TIMEOUT, timeout.toSeconds());
    }

    /** Sets the password of {@code .super_admin}. Without it {@code /auth/v2} answers 404. */
    public Builder superAdminKey(String password) {
      return put(Setting.SUPER_ADMIN_KEY, password);
    }

    /** Sets the key that encrypts the key ring in the store. */
    public Builder secretKey(String key) {
      return put(Setting.SECRET_KEY, key);
    }

    /** Sets a key that also decrypts the key ring, while {@code secret_key} is being changed. */
    public Builder previousSecretKey(String key) {
      return put(Setting.PREVIOUS_SECRET_KEY, key);
    }

    /** Sets the prefix of tokens and storage accounts. */
    public Builder resellerPrefix(String prefix) {
      return put(Setting.RESELLER_PREFIX, prefix);
    }

    /** Sets the path under which the filter answers. */
    public Builder authPrefix(String prefix) {
      return put(Setting.AUTH_PREFIX, prefix);
    }

    /** Sets where new accounts store data: {@code name#url} or {@code name#public#private}. */
    public Builder defaultSwiftCluster(String cluster) {
      return put(Setting.DEFAULT_SWIFT_CLUSTER, cluster);
    }

    /** Sets a token's lifetime. */
    public Builder tokenLife(Duration lifetime) {
      return put(Setting.TOKEN_LIFE, lifetime.toSeconds());
    }

    /** Caps the lifetime that a client may ask for. */
    public Builder maxTokenLife(Duration lifetime) {
      return put(Setting.MAX_TOKEN_LIFE, lifetime.toSeconds());
    }

    /** Sets how long a browser stays signed in at most. */
    public Builder sessionLife(Duration lifetime) {
      return put(Setting.SESSION_LIFE, lifetime.toSeconds());
    }

    /** Sets how long a browser stays signed in without a request. */
    public Builder sessionIdleTimeout(Duration timeout) {
      return put(Setting.SESSION_IDLE_TIMEOUT, timeout.toSeconds());
    }

    /** Shares a browser's session with every host under this domain. */
    public Builder cookieDomain(String domain) {
      return put(Setting.COOKIE_DOMAIN, domain);
    }

    /** Sets the path of the application's own sign-in page, or {@code none} for no page at all. */
    public Builder loginPage(String path) {
      return put(Setting.LOGIN_PAGE, path);
    }

    /** Sets the path of a style sheet of the application's, which restyles the sign-in page. */
    public Builder loginStylesheet(String path) {
      return put(Setting.LOGIN_STYLESHEET, path);
    }

    /** Sets how long the caches are trusted while the store cannot be reached. */
    public Builder maxStale(Duration time) {
      return put(Setting.MAX_STALE, time.toSeconds());
    }

    /** Names the {@link KeyType} of new passwords. */
    public Builder authType(String name) {
      return put(Setting.AUTH_TYPE, name);
    }

    /** Fixes the salt of new {@code sha1} and {@code sha512} passwords. */
    public Builder authTypeSalt(String salt) {
      return put(Setting.AUTH_TYPE_SALT, salt);
    }

    /** Adds a way to store passwords. */
    public Builder keyType(KeyType type) {
      keyTypes.add(requireNonNull(type));
      return this;
    }

    /** Sets the {@code swift_hash_path_prefix} of the cluster on which Swauth made its tokens. */
    public Builder hashPathPrefix(String prefix) {
      return put(Setting.HASH_PATH_PREFIX, prefix);
    }

    /** Sets that cluster's {@code swift_hash_path_suffix}. */
    public Builder hashPathSuffix(String suffix) {
      return put(Setting.HASH_PATH_SUFFIX, suffix);
    }

    /** Lets {@code account:user} sign S3 requests with its stored credential, as in Swauth. */
    public Builder s3Support(boolean on) {
      return put(Setting.S3_SUPPORT, on);
    }

    /** Sets the domains under which a host name stands for an S3 bucket. */
    public Builder storageDomain(String... domains) {
      return put(Setting.STORAGE_DOMAIN, String.join(",", domains));
    }

    /** Says that the application serves the store's containers as {@link Buckets}. */
    public Builder bucketNames(BucketNames scope) {
      return put(Setting.BUCKET_NAMES, scope);
    }

    /** Sets how long a signing key still verifies after a rotation. */
    public Builder keyGrace(Duration value) {
      return put(Setting.KEY_GRACE, value.toSeconds());
    }

    /** Names the account of the users that AuthN's routes know by a bare name. */
    public Builder defaultAccount(String value) {
      return put(Setting.DEFAULT_ACCOUNT, value);
    }

    /** Sets the {@code iss} of JWTs. */
    public Builder jwtIssuer(String value) {
      return put(Setting.JWT_ISSUER, value);
    }

    /** Sets the {@code aud} of JWTs: the services that they are meant for. */
    public Builder jwtAudience(String... names) {
      return put(Setting.JWT_AUDIENCE, String.join(",", names));
    }

    /** Signs JWTs with HS256 under this secret of at least 32 bytes, in place of ES256. */
    public Builder jwtSecret(String value) {
      return put(Setting.JWT_SECRET, value);
    }

    /** Sets a JWT's lifetime. Zero means no expiry. */
    public Builder jwtLife(Duration value) {
      return put(Setting.JWT_LIFE, value.toSeconds());
    }

    /** Caps the lifetime that a JWT login may ask for. Zero allows any, and no expiry. */
    public Builder maxJwtLife(Duration value) {
      return put(Setting.MAX_JWT_LIFE, value.toSeconds());
    }

    /** Sets how long after its login a JWT can be refreshed. */
    public Builder jwtRefreshLimit(Duration value) {
      return put(Setting.JWT_REFRESH_LIMIT, value.toSeconds());
    }

    /** Sets how many wrong passwords an address may try for a user at once; 0 is no limit. */
    public Builder maxLoginFailures(int count) {
      return put(Setting.MAX_LOGIN_FAILURES, count);
    }

    /** Sets the fewest characters of any new password. Without it, only pages ask for 12. */
    public Builder minPasswordLength(int characters) {
      return put(Setting.MIN_PASSWORD_LENGTH, characters);
    }

    /** Appends the audit log to this file in place of SLF4J; {@code none} turns it off. */
    public Builder auditLog(String file) {
      return put(Setting.AUDIT_LOG, file);
    }

    /** Gives each allowed write to the application's data an audit line. */
    public Builder auditWrites(boolean value) {
      return put(Setting.AUDIT_WRITES, value);
    }

    /** Keeps audit lines in the store for this many days, for admins to search; 0 keeps none. */
    public Builder activityDays(int days) {
      return put(Setting.ACTIVITY_DAYS, days);
    }

    /** Serves the metrics to whoever sends this bearer token of at least 32 bytes. */
    public Builder metricsKey(String value) {
      return put(Setting.METRICS_KEY, value);
    }

    /** Accepts Basic authentication, with {@code account/user} as the name. */
    public Builder basicAuth(boolean accept) {
      return put(Setting.BASIC_AUTH, accept);
    }

    /** Lets anyone read, wherever {@code routes} does not say otherwise. */
    public Builder guest(boolean value) {
      return put(Setting.GUEST, value);
    }

    /** Names this deployment in macaroons. Changing it invalidates them all. */
    public Builder serverId(String value) {
      return put(Setting.SERVER_ID, value);
    }

    /**
     * Signs macaroons with this key of at least 32 bytes, which services without a store can share.
     */
    public Builder macaroonKey(String value) {
      return put(Setting.MACAROON_KEY, value);
    }

    /** Signs locators with this key, which Arvados can share. */
    public Builder locatorKey(String value) {
      return put(Setting.LOCATOR_KEY, value);
    }

    /** Chooses {@code current} or {@code legacy} locator signatures. */
    public Builder locatorVersion(String value) {
      return put(Setting.LOCATOR_VERSION, value);
    }

    /** Sets a signed locator's lifetime. */
    public Builder locatorLife(Duration value) {
      return put(Setting.LOCATOR_LIFE, value.toSeconds());
    }

    /** Names the path whose readers may have any locator signed. */
    public Builder locatorSource(String value) {
      return put(Setting.LOCATOR_SOURCE, value);
    }

    /** Validates tokens at another Gatehouse or Swauth, and keeps no store. */
    public Builder swauthRemote(URI authUrl) {
      return put(Setting.SWAUTH_REMOTE, authUrl);
    }

    /** Bounds the wait for that server. */
    public Builder swauthRemoteTimeout(Duration timeout) {
      return put(Setting.SWAUTH_REMOTE_TIMEOUT, timeout.toSeconds());
    }

    /** Chooses who decides on requests under {@code /v1/}. */
    public Builder authorization(Authorization mode) {
      return put(Setting.AUTHORIZATION, mode);
    }

    /**
     * Sets the rules for other paths, such as {@code "GET /public/** anyone"}. The first match
     * decides.
     */
    public Builder routes(String... rules) {
      return put(Setting.ROUTES, String.join("\n", rules));
    }

    /** Chooses whether {@link Access#override} has any effect. */
    public Builder allowOverrides(boolean allow) {
      return put(Setting.ALLOW_OVERRIDES, allow);
    }

    /** Sets the addresses from which container sync is accepted. */
    public Builder allowedSyncHosts(String... addresses) {
      return put(Setting.ALLOWED_SYNC_HOSTS, String.join(",", addresses));
    }

    /** Sets the addresses or CIDR ranges of the proxies whose forwarding headers are believed. */
    public Builder trustedProxies(String... ranges) {
      return put(Setting.TRUSTED_PROXIES, String.join(",", ranges));
    }

    /** Replaces the system clock. */
    public Builder clock(Clock clock) {
      this.clock = requireNonNull(clock);
      return this;
    }

    /** Returns the settings as they stand. */
    public Settings build() {
      return new Settings(this);
    }
  }
}
