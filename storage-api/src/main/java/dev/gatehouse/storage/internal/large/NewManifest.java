package dev.gatehouse.storage.internal.large;

import static dev.gatehouse.storage.internal.large.RequestedSegment.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.CheckedBody;
import dev.gatehouse.storage.internal.http.ByteRange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** A static manifest whose segments are there, and which its writer may read. */
public record NewManifest(StaticManifest totals, InputStream list) {

  /** Throws for the first entry that does not hold. {@code target} is where the manifest goes. */
  public static NewManifest check(
      ObjectStore store,
      AclAuthorizer authorizer,
      Resource target,
      List<RequestedSegment> requested) {
    SegmentAccess access = new SegmentAccess(authorizer, "GET");
    List<Segment> segments = new ArrayList<>();
    MessageDigest etag = CheckedBody.newMd5();
    long size = 0;
    int count = 0;
    int depth = 1;
    for (RequestedSegment entry : requested) {
      Optional<ObjectInfo> found = store.head(access.authorize(entry.resource()).objectPath());
      Optional<StaticManifest> nested = found.flatMap(StaticManifest::of);
      Segment segment;
      try {
        require(!entry.resource().equals(target), "A manifest cannot be its own segment");
        segment = check(entry, found, nested);
        require(
            segment.range().length() > 0 || segments.size() == requested.size() - 1,
            "Only the last segment may be empty");
      } catch (StorageRefusal refusal) {
        throw RequestedSegment.at(segments.size(), refusal);
      }
      segments.add(segment);
      String range = segment.span().map(span -> ":" + span + ";").orElse("");
      etag.update((segment.etag() + range).getBytes(UTF_8));
      size += segment.range().length();
      count += 1 + nested.map(StaticManifest::segments).orElse(0);
      depth = Math.max(depth, 1 + nested.map(StaticManifest::depth).orElse(0));
    }
    require(
        depth <= StaticManifest.MAX_DEPTH,
        "Manifests may be nested only " + StaticManifest.MAX_DEPTH + " deep");
    if (count > StaticManifest.MAX_SEGMENTS) {
      throw new StorageRefusal(
          413, "The large object has over " + StaticManifest.MAX_SEGMENTS + " segments in all");
    }
    byte[] list = SegmentList.write(segments);
    HexFormat hex = HexFormat.of();
    String listEtag = hex.formatHex(CheckedBody.newMd5().digest(list));
    return new NewManifest(
        new StaticManifest(listEtag, hex.formatHex(etag.digest()), size, count, depth),
        new ByteArrayInputStream(list));
  }

  private static Segment check(
      RequestedSegment entry, Optional<ObjectInfo> found, Optional<StaticManifest> nested) {
    ObjectInfo stored = found.orElseThrow(StorageRefusal::noObject);
    require(
        nested.isPresent() || !ObjectView.isManifest(stored),
        "Of large objects, only a static one that was written through this server can be a segment");
    String etag = nested.map(StaticManifest::etag).orElse(stored.etag());
    long size = nested.map(StaticManifest::size).orElse(stored.size());
    require(entry.etag() == null || entry.etag().equals(etag), "The segment has another ETag");
    require(entry.size() == null || entry.size() == size, "The segment has another size");
    List<ByteRange> ranges =
        entry.range() == null
            ? List.of(new ByteRange(0, size, size))
            : ByteRange.parse("bytes=" + entry.range(), size);
    require(ranges.size() == 1, "The range selects nothing");
    return new Segment(entry.resource(), etag, ranges.get(0), nested.isPresent());
  }
}
