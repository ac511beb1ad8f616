package dev.gatehouse.internal.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The manual's description of the admin API, with every reference replaced by what it names. */
final class OpenApi {
  static final Path FILE = Path.of(System.getProperty("gatehouse.root"), "docs", "openapi.yaml");

  /** One method on one path. Its parameters include those of the path. */
  record Operation(String method, String path, List<JsonNode> parameters, JsonNode json) {
    /** Returns the operation as the router names its route. */
    @Override
    public String toString() {
      return method + " " + path.substring(1);
    }
  }

  private OpenApi() {}

  static List<Operation> operations() throws IOException {
    JsonNode root = new YAMLMapper().readTree(FILE.toFile());
    List<Operation> operations = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : resolved(root.path("paths"), root).properties()) {
      for (Map.Entry<String, JsonNode> entry : path.getValue().properties()) {
        if (entry.getValue().has("responses")) {
          List<JsonNode> parameters =
              Stream.of(path.getValue(), entry.getValue())
                  .flatMap(level -> level.path("parameters").valueStream())
                  .toList();
          operations.add(
              new Operation(
                  entry.getKey().toUpperCase(Locale.ROOT),
                  path.getKey(),
                  parameters,
                  entry.getValue()));
        }
      }
    }
    return operations;
  }

  /** Clients must allow for new fields, but here one that is not described is a fault. */
  private static JsonNode resolved(JsonNode node, JsonNode root) {
    if (node.has("$ref")) {
      return resolved(root.requiredAt(node.get("$ref").asText().substring(1)), root);
    }
    if (node.isArray()) {
      return Json.object()
          .arrayNode()
          .addAll(node.valueStream().map(item -> resolved(item, root)).toList());
    }
    if (!node.isObject()) {
      return node;
    }
    ObjectNode copy = Json.object();
    node.properties().forEach(field -> copy.set(field.getKey(), resolved(field.getValue(), root)));
    return copy.has("properties") && !copy.has("additionalProperties")
        ? copy.put("additionalProperties", false)
        : copy;
  }
}
