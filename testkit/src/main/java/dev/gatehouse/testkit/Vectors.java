package dev.gatehouse.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Upload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.opentest4j.TestAbortedException;

/** Answers and data recorded from Swauth 1.3, Swift 2.30 and OpenSSH. */
public final class Vectors {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Vectors() {}

  /** Reads {@code swauth-api}, {@code swauth-store}, {@code swift-acl} or {@code ssh-keygen}. */
  public static JsonNode read(String name) {
    try (InputStream in = Vectors.class.getResourceAsStream("/vectors/" + name + ".json")) {
      return MAPPER.readTree(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Reads another project's vectors from the folder that {@code gatehouse.shared} names, or skips
   * the test.
   */
  public static JsonNode shared(String file) {
    String folder = System.getProperty("gatehouse.shared");
    if (folder == null) {
      throw new TestAbortedException(
          "Set -Dgatehouse.shared to the folder that holds vectors/" + file);
    }
    try {
      return MAPPER.readTree(Path.of(folder, "vectors", file).toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode parse(String json) {
    try {
      return MAPPER.readTree(json);
    } catch (JsonProcessingException e) {
      throw new AssertionError("Not JSON: " + json, e);
    }
  }

  /** Writes the auth account that Swauth left into {@code store}, as it stands. */
  public static void loadSwauthStore(ObjectStore store) throws IOException {
    for (var container : read("swauth-store").path("containers").properties()) {
      ContainerPath path = new ContainerPath("AUTH_.auth", container.getKey());
      store.putContainer(path, metadata(container.getValue(), "x-container-meta-"));
      for (var entry : container.getValue().path("objects").properties()) {
        JsonNode object = entry.getValue();
        store.put(
            path.object(entry.getKey()),
            new Upload(
                new ByteArrayInputStream(object.path("body").asText().getBytes(UTF_8)),
                object.path("headers").path("content-type").asText(),
                metadata(object, "x-object-meta-")));
      }
    }
  }

  private static Map<String, String> metadata(JsonNode entity, String prefix) {
    return entity.path("headers").properties().stream()
        .filter(header -> header.getKey().startsWith(prefix))
        .collect(
            Collectors.toMap(
                h -> h.getKey().substring(prefix.length()), h -> h.getValue().asText()));
  }
}
