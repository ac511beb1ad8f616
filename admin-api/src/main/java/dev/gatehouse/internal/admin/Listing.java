package dev.gatehouse.internal.admin;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.http.Call;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.Page;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.Stream;

/** The part of a listing that a client asked for. Without a limit it is all, streamed. */
record Listing(String marker, long limit) {
  /**
   * Reserved names are listed by the store and then dropped, which should not cost another page.
   */
  private static final int SPARE = 64;

  static Listing of(Call call) {
    return new Listing(
        call.query("marker").orElse(""), call.number("limit", 0).orElse(Long.MAX_VALUE));
  }

  Page firstPage() {
    return new Page("", marker, (int) Math.min(Page.MAX_LIMIT - SPARE, limit) + SPARE);
  }

  /** Answers with the fields of {@code head}, and {@code "field": [{"name": …}, …]}. */
  Reply reply(ObjectNode head, String field, Stream<String> names) {
    return Reply.json(
        out -> {
          try (JsonGenerator json = Json.generator(out)) {
            json.writeStartObject();
            for (Map.Entry<String, JsonNode> entry : head.properties()) {
              json.writePOJOField(entry.getKey(), entry.getValue());
            }
            json.writeArrayFieldStart(field);
            for (Iterator<String> rest = names.limit(limit).iterator(); rest.hasNext(); ) {
              json.writeTree(Json.object().put("name", rest.next()));
            }
            json.writeEndArray();
            json.writeEndObject();
          }
        });
  }
}
