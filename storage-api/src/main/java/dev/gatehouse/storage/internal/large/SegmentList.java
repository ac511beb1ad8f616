package dev.gatehouse.storage.internal.large;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.http.ByteRange;
import dev.gatehouse.storage.internal.http.RelativeName;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * The body of a static manifest: Swift's JSON, with one segment on each line. It is read a block at
 * a time, so that a slow download holds neither all of it nor a connection to the store.
 */
public record SegmentList(ObjectStore store, ObjectPath path, ObjectInfo stored)
    implements Iterable<Segment> {
  /** A list is padded to a multiple of this prime, which tells it from most other objects. */
  private static final int SIZE_UNIT = 4093;

  /** More than the longest line. */
  private static final int BLOCK_BYTES = 16 << 10;

  private static final ObjectMapper JSON = new ObjectMapper();

  static boolean mayHaveSize(long size) {
    return size > 0 && size % SIZE_UNIT == 0;
  }

  static byte[] write(List<Segment> segments) {
    byte[] json =
        segments.stream()
            .map(SegmentList::line)
            .collect(joining(",\n", "[\n", "\n]"))
            .getBytes(UTF_8);
    byte[] padded = Arrays.copyOf(json, (json.length / SIZE_UNIT + 1) * SIZE_UNIT);
    Arrays.fill(padded, json.length, padded.length, (byte) ' ');
    padded[padded.length - 1] = '\n';
    return padded;
  }

  @Override
  public Iterator<Segment> iterator() {
    return new PagedSegments() {
      private long offset;
      private int count;

      @Override
      List<Segment> nextPage() {
        List<Segment> page = new ArrayList<>();
        while (page.isEmpty() && offset < stored.size()) {
          byte[] block = readBlock(offset);
          int start = 0;
          for (int end = 0; end < block.length; end++) {
            if (block[end] == '\n') {
              if (block[start] == '{') {
                page.add(parse(block, start, end));
              }
              start = end + 1;
            }
          }
          count += page.size();
          if (start == 0 || count > RequestedSegment.MAX_COUNT) {
            throw damaged();
          }
          offset += start;
        }
        return page;
      }
    };
  }

  private static String line(Segment segment) {
    ObjectNode json =
        JSON.createObjectNode()
            .put("name", RelativeName.of(segment.resource()))
            .put("bytes", segment.range().size())
            .put("hash", segment.etag());
    segment.span().ifPresent(span -> json.put("range", span));
    return (segment.nested() ? json.put("sub_slo", true) : json).toString();
  }

  private byte[] readBlock(long offset) {
    try (Download block =
        new ByteRange(offset, BLOCK_BYTES, stored.size()).open(store, path, stored)) {
      return block.body().readAllBytes();
    } catch (IOException e) {
      throw StorageRefusal.tryAgain("The manifest could not be read from the store");
    }
  }

  private Segment parse(byte[] block, int start, int end) {
    try {
      JsonNode json = JSON.readTree(block, start, end - start);
      Resource resource =
          RelativeName.resolve(path.container().account(), json.path("name").asText());
      long size = json.path("bytes").asLong(-1);
      List<ByteRange> ranges =
          json.has("range")
              ? ByteRange.parse("bytes=" + json.path("range").asText(), size)
              : List.of(new ByteRange(0, size, size));
      if (resource.object() == null || size < 0 || ranges.size() != 1) {
        throw damaged();
      }
      return new Segment(
          resource, json.path("hash").asText(), ranges.get(0), json.path("sub_slo").asBoolean());
    } catch (IOException | StorageRefusal e) {
      throw damaged();
    }
  }

  private StoreException damaged() {
    return new StoreException(StoreException.Kind.DAMAGED, "The manifest " + path + " is damaged");
  }
}
