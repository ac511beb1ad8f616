package dev.gatehouse.internal.config;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.internal.text.Spelling;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The settings of one node, merged and checked. */
public final class Config {
  /** No setting, but {@code gatehouse replicate} reads it. */
  public static final String LDAP_PASSWORD_VARIABLE = "GATEHOUSE_LDAP_PASSWORD";

  private static final Logger log = LoggerFactory.getLogger(Config.class);
  private static final String VARIABLE_PREFIX = "GATEHOUSE_";
  private static final int TYPO_DISTANCE = 2;

  private final Map<Setting, String> values;
  private final boolean storagePaths;

  private Config(Map<Setting, String> values, boolean storagePaths) {
    this.values = values;
    this.storagePaths = storagePaths;
  }

  /**
   * Merges {@code config_file}, the given settings and the environment. The last wins.
   *
   * @throws IllegalArgumentException naming the setting that is wrong or unknown
   */
  public static Config resolve(Map<String, String> given, Map<String, String> environment) {
    Map<Setting, String> direct = new EnumMap<>(Setting.class);
    given.forEach((name, value) -> put(direct, Setting.named(name), value));
    environment.forEach((name, value) -> putVariable(direct, name, value));

    Map<Setting, String> merged = new EnumMap<>(Setting.class);
    String file = direct.get(Setting.CONFIG_FILE);
    if (file != null) {
      merged.putAll(SettingsFile.read(Path.of(file)));
    }
    merged.putAll(direct);
    merged.forEach(Config::refusePlaceholder);
    return new Config(merged, true);
  }

  /** {@code previous_secret_key} only decrypts, and is the way out for a store that has one. */
  private static void refusePlaceholder(Setting setting, String value) {
    if (setting == Setting.PREVIOUS_SECRET_KEY || !Placeholders.isIn(value)) {
      if (Placeholders.mayBe(value)) {
        log.warn(
            "{} looks like a variable that nothing filled in, and is taken literally",
            setting.key());
      }
      return;
    }
    throw new IllegalArgumentException(
        "%s holds a placeholder that nothing filled in; write the value itself, or put it in %s%s"
                .formatted(setting.key(), VARIABLE_PREFIX, setting.name())
            + (setting == Setting.SECRET_KEY
                ? ". If the store is already encrypted under that text, give it as previous_secret_key beside a new secret_key, and run gatehouse check --repair"
                : ""));
  }

  static void put(Map<Setting, String> values, Setting setting, String value) {
    setting.normalize(value).ifPresent(normal -> values.put(setting, normal));
  }

  /**
   * Platforms set variables of their own, such as {@code GATEHOUSE_SERVICE_HOST}, so only a near
   * miss is an error.
   */
  private static void putVariable(Map<Setting, String> values, String variable, String value) {
    if (!variable.startsWith(VARIABLE_PREFIX) || variable.equals(LDAP_PASSWORD_VARIABLE)) {
      return;
    }
    String name = variable.substring(VARIABLE_PREFIX.length());
    if (Spelling.distance(name, Setting.nearest(name)) > TYPO_DISTANCE) {
      log.warn("Ignoring the environment variable {}, which is no setting", variable);
      return;
    }
    try {
      put(values, Setting.named(name), value);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(variable + ": " + e.getMessage(), e);
    }
  }

  /** Returns whether the user gave a value. */
  public boolean isSet(Setting setting) {
    return values.containsKey(setting);
  }

  /** Returns the user's value, else the default, if there is one. */
  public Optional<String> find(Setting setting) {
    return Optional.ofNullable(values.getOrDefault(setting, setting.fallback));
  }

  public String text(Setting setting) {
    return find(setting).orElseThrow();
  }

  public boolean flag(Setting setting) {
    return Boolean.parseBoolean(text(setting));
  }

  public Duration duration(Setting setting) {
    return Duration.ofSeconds(Long.parseLong(text(setting)));
  }

  /** Returns the prefix of tokens and storage accounts: empty, or ending in an underscore. */
  public String resellerPrefix() {
    return text(Setting.RESELLER_PREFIX);
  }

  /** Returns the auth prefix, with a slash at each end. */
  public String authPrefix() {
    return text(Setting.AUTH_PREFIX);
  }

  public Duration maxTokenLife() {
    return duration(isSet(Setting.MAX_TOKEN_LIFE) ? Setting.MAX_TOKEN_LIFE : Setting.TOKEN_LIFE);
  }

  /** Returns these settings for an application to which {@code /v1/} is a path like any other. */
  public Config withoutStoragePaths() {
    return new Config(values, false);
  }

  public boolean hasStoragePaths() {
    return storagePaths;
  }

  public boolean delegatesAuthorization() {
    return text(Setting.AUTHORIZATION).equals("delegate");
  }

  public Optional<Cluster> cluster() {
    return find(Setting.DEFAULT_SWIFT_CLUSTER).map(Cluster::parse);
  }

  public boolean hasStore() {
    return !text(Setting.STORE).equalsIgnoreCase("none");
  }

  public boolean hasMemoryStore() {
    return Stores.isMemory(text(Setting.STORE));
  }

  /** Opens the store that the settings name. The caller closes it. */
  public ObjectStore openStore() {
    require(hasStore(), "store = none is only for a filter that verifies macaroons");
    if (hasMemoryStore()) {
      log.warn("store = memory: is for tests. Every account is lost when this node stops");
    }
    Map<String, String> options = new HashMap<>();
    for (Setting setting : Setting.values()) {
      find(setting).ifPresent(value -> options.put(setting.key(), value));
    }
    return Stores.open(text(Setting.STORE), options);
  }
}
