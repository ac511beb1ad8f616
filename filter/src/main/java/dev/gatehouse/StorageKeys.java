package dev.gatehouse;

import java.util.Map;

/**
 * The secrets that Swift's API sets as headers, which Gatehouse keeps encrypted and applies: {@code
 * X-Account-Meta-Temp-URL-Key}, {@code X-Container-Meta-Temp-URL-Key}, each also with {@code -2},
 * and {@code X-Container-Sync-Key}. Each is named by its header, in lower case.
 *
 * <p>Nothing here authorizes: the servlet does so first, and shows or changes a key only for an
 * {@link Decision.Allowed#owner owner}. Each method takes an account or a container, and may throw
 * {@link dev.gatehouse.store.StoreException}. Gatehouse implements this interface, and later
 * releases may add default methods.
 */
public interface StorageKeys {
  /** Returns the keys of an account or a container. */
  Map<String, String> get(Resource resource);

  /**
   * Sets keys, and removes those whose value is empty.
   *
   * @return the changes that are left for the servlet to store. That is the sync key while the
   *     store has format 1, or if the storage account is no account's.
   * @throws GatehouseException {@code INVALID} for another header or a value that is too long;
   *     {@code NOT_ALLOWED} for a temporary URL key in those two cases
   */
  Map<String, String> change(Resource resource, Map<String, String> changes);

  /** Removes the keys of a container or a storage account that has been deleted. */
  void deleted(Resource resource);
}
