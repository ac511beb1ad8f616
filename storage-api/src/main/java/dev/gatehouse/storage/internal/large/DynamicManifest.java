package dev.gatehouse.storage.internal.large;

import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.ByteRange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.RelativeName;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.http.SwiftLimits;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A dynamic large object: all the objects whose names have a prefix, in the order of names. */
public record DynamicManifest(ContainerPath container, String prefix) {
  public static final String HEADER = "x-object-manifest";

  private static final int PAGE = 100;

  /** Returns the value of {@link #HEADER} in an object's metadata, as the client sent it. */
  public static Optional<String> headerIn(Map<String, String> stored) {
    return Optional.ofNullable(stored.get(Metadata.storedName(HEADER)))
        .filter(value -> !value.isEmpty());
  }

  public static DynamicManifest parse(String account, String header) {
    String[] names = HttpText.unquote(header, "X-Object-Manifest").split("/", 2);
    if (names.length < 2
        || names[0].isEmpty()
        || names[1].isEmpty()
        || RelativeName.hasDotSegment(names[0])) {
      throw new StorageRefusal(400, "X-Object-Manifest must be <container>/<prefix>");
    }
    SwiftLimits.checkNames(new Resource(account, names[0], names[1]));
    return new DynamicManifest(new ContainerPath(account, names[0]), names[1]);
  }

  Resource listing() {
    return new Resource(container.account(), container.container(), null);
  }

  /** Stands for the segments that are still to be uploaded. */
  Resource anySegment() {
    return new Resource(container.account(), container.container(), prefix + "*");
  }

  Iterator<Segment> list(ObjectStore store) {
    return new PagedSegments() {
      private Page page = new Page(prefix, "", PAGE);
      private boolean ended;

      @Override
      List<Segment> nextPage() {
        List<ObjectInfo> objects = ended ? List.of() : store.listObjects(container, page);
        ended = objects.size() < PAGE;
        if (!ended) {
          page = page.after(objects.get(PAGE - 1).name());
        }
        return objects.stream().map(DynamicManifest.this::segment).toList();
      }
    };
  }

  private Segment segment(ObjectInfo object) {
    Resource resource = new Resource(container.account(), container.container(), object.name());
    return new Segment(resource, object.etag(), ByteRange.whole(object), false);
  }
}
