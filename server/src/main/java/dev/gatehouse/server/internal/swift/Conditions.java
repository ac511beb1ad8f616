package dev.gatehouse.server.internal.swift;

import dev.gatehouse.store.ObjectInfo;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The {@code If-} and {@code Range} headers of a read, in the order of RFC 9110. */
final class Conditions {
  private Conditions() {}

  /** Throws 412 or 304 unless the client wants this version of the object. */
  static void check(Exchange exchange, ObjectInfo object) {
    Instant modified = Wire.roundUp(object.lastModified());
    boolean expected =
        exchange
            .header("If-Match")
            .map(tags -> matches(tags, object))
            .or(() -> date(exchange, "If-Unmodified-Since").map(time -> !modified.isAfter(time)))
            .orElse(true);
    if (!expected) {
      throw new Refusal(412, "The object does not meet If-Match or If-Unmodified-Since");
    }
    boolean known =
        exchange
            .header("If-None-Match")
            .map(tags -> matches(tags.replace("W/", ""), object))
            .or(() -> date(exchange, "If-Modified-Since").map(time -> !modified.isAfter(time)))
            .orElse(false);
    if (known) {
      throw new Refusal(304, "Not modified")
          .with("Etag", object.etag())
          .with("Last-Modified", Wire.httpDate(modified))
          .with("Content-Length", Long.toString(object.size()));
    }
  }

  /** Returns the answer to a read of an object that does not exist. */
  static Refusal absent(Exchange exchange) {
    return exchange.header("If-Match").filter("*"::equals).isPresent()
        ? new Refusal(412, "There is no such object")
        : Refusal.noObject();
  }

  /** Returns the parts to read, or none for the whole object. */
  static List<ByteRange> ranges(Exchange exchange, ObjectInfo object) {
    boolean sameVersion =
        exchange
            .header("If-Range")
            .map(Wire::bareEtag)
            .map(
                tag ->
                    tag.equals(object.etag()) || tag.equals(Wire.httpDate(object.lastModified())))
            .orElse(true);
    return sameVersion
        ? ByteRange.parse(exchange.header("Range").orElse(""), object.size())
        : List.of();
  }

  private static boolean matches(String tags, ObjectInfo object) {
    return Arrays.stream(tags.split(","))
        .map(Wire::bareEtag)
        .anyMatch(tag -> tag.equals("*") || tag.equals(object.etag()));
  }

  private static Optional<Instant> date(Exchange exchange, String header) {
    try {
      long millis = exchange.request().getDateHeader(header);
      return millis == -1 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
    } catch (IllegalArgumentException notADate) {
      return Optional.empty();
    }
  }
}
