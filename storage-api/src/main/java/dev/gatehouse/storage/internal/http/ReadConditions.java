package dev.gatehouse.storage.internal.http;

import dev.gatehouse.store.ObjectInfo;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The {@code If-} and {@code Range} headers of a read, in the order of RFC 9110. */
public final class ReadConditions {
  private ReadConditions() {}

  /** Throws 412 or 304 unless the client wants this version of the object. */
  public static void check(Exchange exchange, ObjectInfo object) {
    if (!isExpected(exchange, "", object)) {
      throw new StorageRefusal(412, "The object does not meet If-Match or If-Unmodified-Since");
    }
    if (isKnown(exchange, "", object)) {
      throw new StorageRefusal(304, "Not modified")
          .with("Etag", object.etag())
          .with("Last-Modified", HttpText.httpDate(object.lastModified()))
          .with("Content-Length", Long.toString(object.size()));
    }
  }

  /** Returns whether the object meets the conditions whose headers start with {@code prefix}. */
  public static boolean hold(Exchange exchange, String prefix, ObjectInfo object) {
    return isExpected(exchange, prefix, object) && !isKnown(exchange, prefix, object);
  }

  /** Returns the answer to a read of an object that does not exist. */
  public static StorageRefusal absent(Exchange exchange) {
    return exchange.header("If-Match").filter("*"::equals).isPresent()
        ? new StorageRefusal(412, "There is no such object")
        : StorageRefusal.noObject();
  }

  /** Returns the parts to read, or none for the whole object. */
  public static List<ByteRange> ranges(Exchange exchange, ObjectInfo object) {
    String tag = exchange.header("If-Range").map(HttpText::bareEtag).orElse(object.etag());
    boolean sameVersion =
        tag.equals(object.etag()) || tag.equals(HttpText.httpDate(object.lastModified()));
    return sameVersion
        ? ByteRange.parse(exchange.header("Range").orElse(""), object.size())
        : List.of();
  }

  private static boolean isExpected(Exchange exchange, String prefix, ObjectInfo object) {
    return exchange
        .header(prefix + "If-Match")
        .map(tags -> matches(tags, object))
        .or(() -> date(exchange, prefix + "If-Unmodified-Since").map(time -> isAsOf(time, object)))
        .orElse(true);
  }

  private static boolean isKnown(Exchange exchange, String prefix, ObjectInfo object) {
    return exchange
        .header(prefix + "If-None-Match")
        .map(tags -> matches(tags.replace("W/", ""), object))
        .or(() -> date(exchange, prefix + "If-Modified-Since").map(time -> isAsOf(time, object)))
        .orElse(false);
  }

  private static boolean isAsOf(Instant time, ObjectInfo object) {
    return !HttpText.roundUp(object.lastModified()).isAfter(time);
  }

  /** Returns whether a list of ETags, or {@code *}, names the object. */
  public static boolean matches(String tags, ObjectInfo object) {
    return Arrays.stream(tags.split(","))
        .map(HttpText::bareEtag)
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
