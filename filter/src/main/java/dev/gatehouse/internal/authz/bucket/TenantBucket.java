package dev.gatehouse.internal.authz.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The name of a tenant's container, which may not exist.
 *
 * @param account the id of its storage account
 */
record TenantBucket(String account, String name) {
  private static final int MAX_NAME_BYTES = 256;

  /** The storage API's metadata that tells a container from its namesakes. */
  private static final String ID = "gatehouse-sys-id-";

  private static final String CREATED = "gatehouse-sys-x-timestamp";

  static TenantBucket of(Resource resource) {
    return new TenantBucket(resource.account(), requireNonNull(resource.container()));
  }

  /** Returns whether an account or a container can have a name that a client has sent. */
  static boolean isPossible(String name) {
    return !List.of("", ".", "..").contains(name)
        && name.getBytes(UTF_8).length <= MAX_NAME_BYTES
        && name.chars().noneMatch(c -> c == 0 || c == '/');
  }

  boolean existsIn(ObjectStore store) {
    return metadataIn(store).isPresent();
  }

  /**
   * Returns the marks of which no later container of this name will have the first, or none if
   * there is no container. Requests that race to create one each add an id, and 0.1.0 wrote none.
   */
  List<String> identitiesIn(ObjectStore store) {
    return metadataIn(store).stream()
        .flatMap(
            metadata ->
                Stream.concat(
                    metadata.keySet().stream()
                        .filter(key -> key.startsWith(ID))
                        .map(key -> key.substring(ID.length()))
                        .sorted(),
                    Stream.of("created-" + metadata.getOrDefault(CREATED, ""))))
        .toList();
  }

  Optional<Map<String, String>> metadataIn(ObjectStore store) {
    return isPossible(account) && isPossible(name)
        ? store.containerMetadata(new ContainerPath(account, name))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return Text.printable(account + "/" + name);
  }
}
