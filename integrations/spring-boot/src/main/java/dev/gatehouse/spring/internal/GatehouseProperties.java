package dev.gatehouse.spring.internal;

import static java.util.stream.Collectors.joining;
import static org.springframework.core.env.StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
import static org.springframework.core.env.StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.text.Spelling;
import dev.gatehouse.internal.text.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;

/** Reads each {@link Setting} from {@code gatehouse.*}, by Spring's rules of precedence. */
public final class GatehouseProperties {
  private static final Logger log = LoggerFactory.getLogger(GatehouseProperties.class);
  private static final ConfigurationPropertyName PREFIX = ConfigurationPropertyName.of("gatehouse");
  private static final int TYPO_DISTANCE = 2;

  /** Platforms put names of their own in these, such as {@code GATEHOUSE_SERVICE_HOST}. */
  private static final Set<String> SHARED_SOURCES =
      Set.of(SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME, SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME);

  private GatehouseProperties() {}

  /** Returns the name that users write, such as {@code gatehouse.token-life}. */
  public static String nameOf(Setting setting) {
    return PREFIX + "." + setting.key().replace('_', '-');
  }

  /** Throws {@link IllegalArgumentException} naming the property that is wrong or unknown. */
  static Config read(Environment environment) {
    ConfigurationPropertySources.get(environment).forEach(GatehouseProperties::refuseUnknown);
    Binder binder = Binder.get(environment);
    Map<String, String> given = new HashMap<>();
    for (Setting setting : Setting.values()) {
      String name = nameOf(setting);
      (isList(setting)
              ? binder.bind(name, Bindable.listOf(String.class)).map(all -> String.join(",", all))
              : binder.bind(name, String.class))
          .ifBound(value -> given.put(setting.key(), value.strip()));
    }
    // Spring has read the variables already, and ranks a test's properties above them.
    Config config = Config.resolve(given, Map.of());
    return config.isSet(Setting.AUTHORIZATION) ? config : config.withoutStoragePaths();
  }

  private static void refuseUnknown(ConfigurationPropertySource source) {
    if (!(source instanceof IterableConfigurationPropertySource names)) {
      return;
    }
    boolean shared =
        source.getUnderlyingSource() instanceof PropertySource<?> underlying
            && SHARED_SOURCES.contains(underlying.getName());
    for (ConfigurationPropertyName name : names.filter(PREFIX::isAncestorOf)) {
      if (Arrays.stream(Setting.values()).noneMatch(setting -> sets(name, setting))) {
        if (shared) {
          refuseNearMiss(name);
        } else {
          throw unknown(name);
        }
      }
    }
  }

  private static boolean sets(ConfigurationPropertyName name, Setting setting) {
    ConfigurationPropertyName own = ConfigurationPropertyName.of(nameOf(setting));
    return own.equals(name)
        || (isList(setting)
            && own.isParentOf(name)
            && name.isNumericIndex(name.getNumberOfElements() - 1));
  }

  /** Spring lists {@code GATEHOUSE_TOKEN_LIFE} as {@code gatehouse.token.life}, yet binds it. */
  private static void refuseNearMiss(ConfigurationPropertyName name) {
    String letters = lettersOf(name);
    String nearest = lettersOf(ConfigurationPropertyName.of(nearestTo(name)));
    int distance = Spelling.distance(letters, nearest);
    if (distance > TYPO_DISTANCE) {
      log.warn("Ignoring {}, which is no setting", Text.printable(name.toString()));
    } else if (distance > 0) {
      throw unknown(name);
    }
  }

  private static String lettersOf(ConfigurationPropertyName name) {
    return IntStream.range(0, name.getNumberOfElements())
        .filter(i -> !name.isNumericIndex(i))
        .mapToObj(i -> name.getElement(i, Form.UNIFORM))
        .collect(joining());
  }

  private static IllegalArgumentException unknown(ConfigurationPropertyName name) {
    return new IllegalArgumentException(
        "unknown property '%s'; the nearest valid one is '%s'"
            .formatted(Text.printable(name.toString()), nearestTo(name)));
  }

  private static String nearestTo(ConfigurationPropertyName name) {
    return Spelling.nearest(
        name.toString().replaceAll("\\[.*", ""),
        Arrays.stream(Setting.values()).map(GatehouseProperties::nameOf).toList());
  }

  private static boolean isList(Setting setting) {
    return setting.type() == List.class;
  }
}
