package dev.gatehouse.storage.internal.s3;

import static java.util.stream.Collectors.joining;

import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.Upload;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The headers that carry an object's type and {@link Metadata}. */
final class ObjectHeaders {
  private static final String METADATA = "x-amz-meta-";
  private static final List<String> STORED =
      List.of(
          "cache-control",
          "content-disposition",
          "content-encoding",
          "content-language",
          "expires");
  private static final List<String> OVERRIDABLE =
      Stream.concat(STORED.stream(), Stream.of("content-type")).toList();

  /** The parameters with which a read chooses the headers of its own reply. */
  static final String OVERRIDES =
      OVERRIDABLE.stream().map(header -> "response-" + header).collect(joining(" "));

  private ObjectHeaders() {}

  /** Returns an empty upload with the type and metadata that the request asks for. */
  static Upload read(Exchange exchange) {
    Map<String, String> user = new HashMap<>();
    // The exchange's own names have lost their underscores, which S3 keeps.
    for (String sent : Collections.list(exchange.request().getHeaderNames())) {
      String name = sent.toLowerCase(Locale.ROOT);
      if (name.startsWith(METADATA)) {
        user.put(name.substring(METADATA.length()), exchange.headerAsSent(sent));
      }
    }
    S3Limits.checkMetadata(user);
    Map<String, String> system = new HashMap<>();
    STORED.forEach(name -> exchange.header(name).ifPresent(value -> system.put(name, value)));
    Optional<String> type = exchange.header("Content-Type").filter(value -> !value.isEmpty());
    return new Upload(
        InputStream.nullInputStream(),
        type.orElse("application/octet-stream"),
        StorageRefusal.unlessValid(() -> new Metadata(user, system)).toStore());
  }

  static void describe(Exchange exchange, ObjectInfo object) {
    Metadata metadata = Metadata.fromStore(object.metadata());
    metadata.user().forEach((name, value) -> exchange.set(METADATA + name, value));
    Map<String, String> stored = new HashMap<>(metadata.system());
    stored.put("content-type", object.contentType());
    for (String header : OVERRIDABLE) {
      override(exchange, header)
          .or(() -> Optional.ofNullable(stored.get(header)))
          .ifPresent(value -> exchange.set(header, value));
    }
    exchange.set("ETag", XmlReply.quoted(object.etag()));
    exchange.set("Last-Modified", HttpText.httpDate(object.lastModified()));
    exchange.set("Accept-Ranges", "bytes");
  }

  private static Optional<String> override(Exchange exchange, String header) {
    Optional<String> value = exchange.parameter("response-" + header);
    if (value.orElse("").chars().anyMatch(Character::isISOControl)) {
      throw S3Refusal.invalid("response-" + header + " has a control character");
    }
    return value;
  }
}
