import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.spring.internal.GatehouseProperties;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Writes the file from which IDEs complete {@code gatehouse.*}. Names, types and defaults come from
 * {@link Setting}, and descriptions from the manual's tables.
 */
final class ConfigurationMetadata {
  /** Takes the manual's page of settings, and the file to write. */
  public static void main(String[] args) throws IOException {
    List<String> manual = Files.readAllLines(Path.of(args[0]));
    Config defaults = Config.resolve(Map.of(), Map.of());
    ObjectMapper json = new ObjectMapper();
    ObjectNode metadata = json.createObjectNode();
    ArrayNode properties = metadata.putArray("properties");
    for (Setting setting : Setting.values()) {
      Class<?> type = setting.type();
      ObjectNode property =
          properties
              .addObject()
              .put("name", GatehouseProperties.nameOf(setting))
              .put("type", type.getName() + (type == List.class ? "<java.lang.String>" : ""))
              .put("description", describe(setting, manual));
      defaults
          .find(setting)
          // The starter tells whether authorization is set, so neither value is its default.
          .filter(value -> !value.isEmpty() && setting != Setting.AUTHORIZATION)
          .ifPresent(value -> property.put("defaultValue", value));
    }
    json.writerWithDefaultPrettyPrinter().writeValue(Path.of(args[1]).toFile(), metadata);
  }

  private static String describe(Setting setting, List<String> manual) {
    return manual.stream()
        .map(line -> line.split("(?<!\\\\)\\|"))
        .filter(cells -> cells.length == 4 && cells[1].contains("`" + setting.key() + "`"))
        .map(
            cells -> cells[3].strip().replaceAll("\\[(.*?)]\\(.*?\\)", "$1").replace("`", "") + ".")
        .findFirst()
        .orElse("See " + setting.key() + " in Gatehouse's manual.");
  }
}
