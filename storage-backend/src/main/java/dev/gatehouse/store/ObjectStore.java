package dev.gatehouse.store;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Accounts that hold containers that hold objects, as in OpenStack Swift.
 *
 * <p>Implementations are thread-safe, and several processes may share one store. A write that has
 * returned is durable, and no reader sees half of one. Any method may throw {@link StoreException}.
 *
 * <p>Metadata keys are lower-case HTTP tokens with no {@code X-…-Meta-} prefix. Values are any text
 * without control characters or spaces at the ends, and an empty one is the same as none. Listings
 * are in the order of the names' UTF-8 bytes, and a page shorter than its limit is the last.
 *
 * <p>A remote store repeats a call whose answer was lost. {@link #create} still tells the truth
 * then, but other calls may report that there was nothing left to create or delete.
 */
public interface ObjectStore extends AutoCloseable {
  /** Returns the account's metadata, or nothing if there is no such account. */
  Optional<Map<String, String>> accountMetadata(String account);

  /**
   * Creates the account if needed and merges {@code changes} into its metadata. An empty value
   * removes its key.
   *
   * @return whether the account was created
   */
  boolean putAccount(String account, Map<String, String> changes);

  /** Deletes the account unless it holds containers. */
  Removal deleteAccount(String account);

  /** Lists container names. A missing account has none. */
  List<String> listContainers(String account, Page page);

  /** Returns the container's metadata, or nothing if there is no such container. */
  Optional<Map<String, String>> containerMetadata(ContainerPath container);

  /**
   * Creates the container and its account if needed and merges {@code changes} into the container's
   * metadata. An empty value removes its key.
   *
   * @return whether the container was created
   */
  boolean putContainer(ContainerPath container, Map<String, String> changes);

  /** Deletes the container unless it holds objects. */
  Removal deleteContainer(ContainerPath container);

  /** Counts what the container holds, which may take a full listing. A missing one is empty. */
  Usage usage(ContainerPath container);

  /**
   * Lists objects, without their metadata, and on S3 without their true content type. A missing
   * container has none.
   */
  List<ObjectInfo> listObjects(ContainerPath container, Page page);

  /** Describes an object, or returns nothing if there is no such object. */
  Optional<ObjectInfo> head(ObjectPath object);

  /**
   * Opens an object at {@code offset}, for at most {@code length} bytes. An offset at or past the
   * end gives an empty body. Neither number may be negative. Reading the body may throw {@link
   * StoreException} too. The caller closes the result.
   */
  Optional<Download> get(ObjectPath object, long offset, long length);

  /** Opens a whole object. The caller closes the result. */
  default Optional<Download> get(ObjectPath object) {
    return get(object, 0, Long.MAX_VALUE);
  }

  /**
   * Creates or replaces an object. The body is read to its end before anything becomes visible.
   *
   * @throws IOException the very exception that reading the body threw; nothing was stored
   * @throws StoreException of kind {@code NO_CONTAINER} if the container does not exist
   */
  ObjectInfo put(ObjectPath object, Upload upload) throws IOException;

  /**
   * Like {@link #put}, but only if the object does not exist. Of several racing calls, one wins.
   *
   * @return the new object, or nothing if one existed
   */
  Optional<ObjectInfo> create(ObjectPath object, Upload upload) throws IOException;

  /**
   * Replaces an object's content type and all of its metadata, and keeps its body.
   *
   * @return whether the object exists
   */
  boolean relabel(ObjectPath object, String contentType, Map<String, String> metadata);

  /** Deletes an object, and returns whether it existed. */
  boolean delete(ObjectPath object);

  /** Releases connections and threads. */
  @Override
  void close();
}
