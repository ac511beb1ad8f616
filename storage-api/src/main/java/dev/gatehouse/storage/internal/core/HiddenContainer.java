package dev.gatehouse.storage.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.Upload;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One of the server's own containers, in an account that nobody can own. */
public record HiddenContainer(ObjectStore store, ContainerPath path) {
  public HiddenContainer(ObjectStore store, String resellerPrefix, String name) {
    // No account's id can have a colon.
    this(store, new ContainerPath(resellerPrefix + ":multipart", name));
  }

  public static Upload empty() {
    return new Upload(InputStream.nullInputStream(), "application/octet-stream", Map.of());
  }

  /** Returns a name that stands for an object, whose own may leave no room for a prefix. */
  public static String shortName(ObjectPath object) {
    ContainerPath container = object.container();
    String name = String.join("/", container.account(), container.container(), object.name());
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(name.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This JVM has no SHA-256", e);
    }
  }

  /** Returns the path, once the container exists. */
  public ContainerPath created() {
    if (store.containerMetadata(path).isEmpty()) {
      store.putContainer(path, Map.of());
    }
    return path;
  }

  public Stream<ObjectInfo> list(String prefix, String marker) {
    Page first = new Page(prefix, marker, 1000);
    return Stream.iterate(
            store.listObjects(path, first),
            page -> !page.isEmpty(),
            page -> store.listObjects(path, first.after(page.get(page.size() - 1).name())))
        .flatMap(List::stream);
  }

  public void delete(ObjectInfo entry) {
    store.delete(path.object(entry.name()));
  }
}
