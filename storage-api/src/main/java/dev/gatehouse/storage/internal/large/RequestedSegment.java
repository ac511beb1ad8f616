package dev.gatehouse.storage.internal.large;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.RelativeName;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An entry of the manifest that a client sends. What it leaves out is not checked. */
public record RequestedSegment(
    Resource resource, @Nullable String etag, @Nullable Long size, @Nullable String range) {
  public static final int MAX_COUNT = 1_000;
  public static final int MAX_MANIFEST_BYTES = 2 << 20;

  private static final Set<String> FIELDS = Set.of("path", "etag", "size_bytes", "range");
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  /** Reads tokens, because a tree of a malformed manifest could take many times its size. */
  public static List<RequestedSegment> parse(String account, byte[] manifest) {
    List<RequestedSegment> segments = new ArrayList<>();
    try (JsonParser json = JSON.createParser(manifest)) {
      require(json.nextToken() == JsonToken.START_ARRAY, "The manifest must be a JSON list");
      while (json.nextToken() != JsonToken.END_ARRAY) {
        if (segments.size() == MAX_COUNT) {
          throw new StorageRefusal(413, "The manifest has over " + MAX_COUNT + " segments");
        }
        try {
          segments.add(of(account, fields(json)));
        } catch (StorageRefusal refusal) {
          throw at(segments.size(), refusal);
        }
      }
      require(json.nextToken() == null, "The manifest goes on after its list");
    } catch (IOException e) {
      throw new StorageRefusal(400, "The manifest is not valid JSON, or repeats a field");
    }
    require(!segments.isEmpty(), "The manifest has no segment");
    return segments;
  }

  /** Returns the entry that asks for this very segment. */
  public static RequestedSegment like(Segment segment, String account) {
    Resource named = segment.resource();
    return new RequestedSegment(
        new Resource(account, named.container(), named.object()),
        segment.etag(),
        segment.range().size(),
        segment.span().orElse(null));
  }

  static StorageRefusal at(int index, StorageRefusal refusal) {
    return new StorageRefusal(400, "Index " + index + " of the manifest: " + refusal.getMessage());
  }

  static void require(boolean holds, String complaint) {
    if (!holds) {
      throw new StorageRefusal(400, complaint);
    }
  }

  private static Map<String, String> fields(JsonParser json) throws IOException {
    require(json.currentToken() == JsonToken.START_OBJECT, "It must be a JSON object");
    Map<String, String> fields = new HashMap<>();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      require(FIELDS.contains(name), "It may have only path, etag, size_bytes and range");
      JsonToken value = json.nextToken();
      if (value != JsonToken.VALUE_NULL) {
        require(
            value == JsonToken.VALUE_STRING || (value.isNumeric() && name.equals("size_bytes")),
            name + " has the wrong type");
        fields.put(name, json.getText());
      }
    }
    return fields;
  }

  private static RequestedSegment of(String account, Map<String, String> fields) {
    String path = fields.getOrDefault("path", "");
    require(path.matches("(?s)/?[^/]+/.+"), "path must be <container>/<object>");
    String etag = fields.get("etag");
    String size = fields.get("size_bytes");
    String range = fields.get("range");
    require(size == null || size.matches("[0-9]{1,18}"), "size_bytes must be a whole number");
    require(
        range == null || range.matches("[0-9]{1,18}-[0-9]{0,18}|-[0-9]{1,18}"),
        "range must be first-last, first- or -length");
    return new RequestedSegment(
        RelativeName.resolve(account, path),
        etag == null ? null : HttpText.bareEtag(etag),
        size == null ? null : Long.valueOf(size),
        range);
  }
}
