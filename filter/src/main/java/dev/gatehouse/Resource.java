package dev.gatehouse;

import org.jspecify.annotations.Nullable;

/**
 * What a storage path names, percent-decoded: an account, a container in it, or an object in that.
 *
 * @param account the id of the storage account, such as {@code AUTH_test}
 */
public record Resource(String account, @Nullable String container, @Nullable String object) {
  /** Throws {@link IllegalArgumentException} for an object without a container. */
  public Resource {
    if (container == null && object != null) {
      throw new IllegalArgumentException("An object needs a container");
    }
  }
}
