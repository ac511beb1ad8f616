package dev.gatehouse.storage.internal.http;

import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A part of an object that is {@code size} bytes long. */
public record ByteRange(long offset, long length, long size) {
  private static final String UNIT = "bytes=";
  private static final Pattern SPAN = Pattern.compile("(\\d+)-(\\d*)|-(\\d+)");

  /** Returns the parts that a {@code Range} header selects, or none if it is to be ignored. */
  public static List<ByteRange> parse(String header, long size) {
    String spans = header.replace(" ", "").toLowerCase(Locale.ROOT);
    if (!spans.startsWith(UNIT)) {
      return List.of();
    }
    List<ByteRange> ranges = new ArrayList<>();
    for (String text : spans.substring(UNIT.length()).split(",", -1)) {
      Matcher span = SPAN.matcher(text);
      if (!span.matches()) {
        return List.of();
      }
      boolean suffix = span.group(3) != null;
      long first = suffix ? Math.max(0, size - number(span.group(3))) : number(span.group(1));
      long last = suffix || span.group(2).isEmpty() ? Long.MAX_VALUE : number(span.group(2));
      if (last < first || (suffix && size == 0)) {
        return List.of();
      }
      if (first < size) {
        ranges.add(new ByteRange(first, Math.min(last, size - 1) - first + 1, size));
      }
    }
    if (ranges.isEmpty()) {
      throw unsatisfiable("The range lies outside the object", size);
    }
    // Overlapping ranges would let a short request ask for the object many times over.
    if (ranges.size() > SwiftLimits.RANGES
        || ranges.stream().mapToLong(ByteRange::length).sum() > 2 * size) {
      throw unsatisfiable("There are too many ranges, or they overlap too much", size);
    }
    return ranges;
  }

  public static ByteRange whole(ObjectInfo object) {
    return new ByteRange(0, object.size(), object.size());
  }

  /** Opens this part of the very version that {@code object} describes. */
  public Download open(ObjectStore store, ObjectPath path, ObjectInfo object) throws IOException {
    Download part = store.get(path, offset, length).orElseThrow(StorageRefusal::noObject);
    if (!part.info().etag().equals(object.etag())) {
      part.close();
      throw StorageRefusal.tryAgain("The object was replaced while it was being read");
    }
    return part;
  }

  public String contentRange() {
    return "bytes " + offset + "-" + (offset + length - 1) + "/" + size;
  }

  private static long number(String digits) {
    return new BigInteger(digits).min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
  }

  private static StorageRefusal unsatisfiable(String cause, long size) {
    return new StorageRefusal(416, cause).with("Content-Range", "bytes */" + size);
  }
}
