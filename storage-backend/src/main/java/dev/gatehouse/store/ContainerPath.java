package dev.gatehouse.store;

import dev.gatehouse.store.internal.LegalNames;

/** Names a container. Each part is 1 to 256 bytes of UTF-8, without a slash. */
public record ContainerPath(String account, String container) {
  /** Throws {@link IllegalArgumentException} if a part is no legal name. */
  public ContainerPath {
    LegalNames.checkSegment("account", account);
    LegalNames.checkSegment("container", container);
  }

  /** Names an object in this container. */
  public ObjectPath object(String name) {
    return new ObjectPath(this, name);
  }

  @Override
  public String toString() {
    return account + "/" + container;
  }
}
