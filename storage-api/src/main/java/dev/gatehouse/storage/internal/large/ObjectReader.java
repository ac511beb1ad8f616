package dev.gatehouse.storage.internal.large;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.CheckedBody;
import dev.gatehouse.storage.internal.http.ByteRange;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.PrimitiveIterator;
import java.util.UUID;
import java.util.stream.LongStream;

/**
 * Joins large objects for one request. Every segment is authorized for the reader before the first
 * byte is sent, and again when it is opened, which may be hours later.
 */
public final class ObjectReader {
  private final ObjectStore store;
  private final Exchange exchange;
  private final AclAuthorizer authorizer;

  public ObjectReader(ObjectStore store, Exchange exchange) {
    this.store = store;
    this.exchange = exchange;
    this.authorizer = new AclAuthorizer(store, exchange.access());
  }

  /** Returns an object with its segments, if it has any. A {@code HEAD} may not open the view. */
  public ObjectView view(AuthorizedResource target, ObjectInfo stored) {
    ObjectPath path = target.objectPath();
    Optional<StaticManifest> manifest = StaticManifest.of(stored);
    if (manifest.isPresent()) {
      return joinStatic(new SegmentList(store, path, stored), manifest.get());
    }
    return DynamicManifest.headerIn(stored.metadata())
        .map(header -> DynamicManifest.parse(path.container().account(), header))
        .map(dynamic -> joinDynamic(dynamic, stored))
        .orElseGet(() -> unjoined(target, stored));
  }

  /** Returns an object's own bytes. */
  public ObjectView unjoined(AuthorizedResource target, ObjectInfo stored) {
    // Swift reads the segments with the server's own credentials, wherever in the account they are.
    if (ObjectView.isJoinedBySwift(stored) && !target.owner()) {
      throw new StorageRefusal(
          403, "Only an owner may read a large object that was written straight to Swift");
    }
    return ObjectView.asStored(store, target.objectPath(), stored);
  }

  /** Throws unless the caller may read what the manifest joins now, and could come to join. */
  public void authorizeWriter(DynamicManifest manifest) {
    authorizeListing(manifest);
    SegmentAccess access = new SegmentAccess(authorizer, "GET");
    access.authorize(manifest.anySegment());
    Iterator<Segment> listed = manifest.list(store);
    for (int count = 1; listed.hasNext(); count++) {
      requireRoom(count);
      access.authorize(listed.next().resource());
    }
  }

  private static void requireRoom(int segments) {
    if (segments > StaticManifest.MAX_SEGMENTS) {
      throw new StorageRefusal(
          409, "The large object has over " + StaticManifest.MAX_SEGMENTS + " segments");
    }
  }

  /** A dynamic manifest finds objects without their names, so it takes the right to list them. */
  private AuthorizedResource authorizeListing(DynamicManifest manifest) {
    // A rule on listings would take these for the prefix that is listed.
    if (List.of("prefix", "path").stream().anyMatch(exchange.parameterNames()::contains)) {
      throw new StorageRefusal(400, "A dynamic large object takes no prefix or path parameter");
    }
    return authorizer.authorize("GET", manifest.listing());
  }

  private ObjectView joinStatic(SegmentList list, StaticManifest manifest) {
    // The totals are the manifest's own, and a client needs them to delete a broken one.
    if (!exchange.isHead()) {
      authorizeAll(list, manifest, new SegmentAccess(authorizer, "GET"));
    }
    return new ObjectView(
        ObjectView.describe(list.stored(), manifest.size(), manifest.etag()),
        list.stored(),
        OptionalInt.of(manifest.segments()),
        range -> join(list.iterator(), manifest.depth(), range));
  }

  private void authorizeAll(SegmentList list, StaticManifest manifest, SegmentAccess access) {
    int count = 0;
    for (Segment segment : list) {
      ObjectPath path = access.authorize(segment.resource()).objectPath();
      Nested nested = segment.nested() ? nested(segment, path, manifest.depth()) : null;
      count += 1 + (nested == null ? 0 : nested.manifest.segments());
      if (count > manifest.segments()) {
        throw Segment.changed();
      }
      if (nested != null) {
        authorizeAll(nested.list, nested.manifest, access);
      }
    }
  }

  private ObjectView joinDynamic(DynamicManifest manifest, ObjectInfo stored) {
    if (authorizeListing(manifest).container().isEmpty()) {
      throw new StorageRefusal(404, "The container of the object's segments does not exist");
    }
    SegmentAccess access = new SegmentAccess(authorizer, "GET");
    MessageDigest etag = CheckedBody.newMd5();
    LongStream.Builder seen = LongStream.builder();
    long size = 0;
    int count = 0;
    for (Iterator<Segment> listed = manifest.list(store); listed.hasNext(); ) {
      Segment segment = listed.next();
      requireRoom(++count);
      if (!exchange.isHead()) {
        access.authorize(segment.resource());
      }
      etag.update(segment.etag().getBytes(UTF_8));
      seen.add(fingerprint(segment));
      size += segment.range().length();
    }
    long[] fingerprints = seen.build().toArray();
    return new ObjectView(
        ObjectView.describe(stored, size, HexFormat.of().formatHex(etag.digest())),
        stored,
        OptionalInt.of(count),
        range -> join(unchanged(manifest.list(store), fingerprints), 1, range));
  }

  /** The names are listed again as they are needed, and must be what the reply's ETag says. */
  private static Iterator<Segment> unchanged(Iterator<Segment> listed, long[] fingerprints) {
    PrimitiveIterator.OfLong expected = Arrays.stream(fingerprints).iterator();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return expected.hasNext() && listed.hasNext();
      }

      @Override
      public Segment next() {
        Segment segment = listed.next();
        if (fingerprint(segment) != expected.nextLong()) {
          throw Segment.changed();
        }
        return segment;
      }
    };
  }

  private static long fingerprint(Segment segment) {
    return UUID.nameUUIDFromBytes(segment.toString().getBytes(UTF_8)).getMostSignificantBits();
  }

  private InputStream join(Iterator<Segment> segments, int depth, ByteRange range) {
    return new JoinedSegments(segments, range, (segment, part) -> open(segment, depth, part));
  }

  private InputStream open(Segment segment, int depth, ByteRange range) throws IOException {
    ObjectPath path;
    try {
      path = authorizer.authorize("GET", segment.resource()).objectPath();
    } catch (AclAuthorizer.DeniedException denied) {
      // Unlike a denial, this can end a reply that has begun.
      throw new StorageRefusal(403, denied.decision().reason());
    }
    if (segment.nested()) {
      Nested nested = nested(segment, path, depth);
      return join(nested.list.iterator(), nested.manifest.depth(), range);
    }
    Download part = store.get(path, range.offset(), range.length()).orElseThrow(Segment::changed);
    ObjectInfo found = part.info();
    if (StaticManifest.of(found).isPresent() || ObjectView.isJoinedBySwift(found)) {
      part.close();
      throw new StorageRefusal(409, "A segment of the large object is a manifest itself");
    }
    if (!found.etag().equals(segment.etag()) || found.size() != range.size()) {
      part.close();
      throw Segment.changed();
    }
    return part.body();
  }

  private record Nested(SegmentList list, StaticManifest manifest) {}

  /** Each level must be shallower than the last, so there can be no cycle. */
  private Nested nested(Segment segment, ObjectPath path, int parentDepth) {
    ObjectInfo stored = store.head(path).orElseThrow(Segment::changed);
    return StaticManifest.of(stored)
        .filter(it -> it.etag().equals(segment.etag()) && it.size() == segment.range().size())
        .filter(it -> it.depth() < parentDepth)
        .map(it -> new Nested(new SegmentList(store, path, stored), it))
        .orElseThrow(Segment::changed);
  }
}
