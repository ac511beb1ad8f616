package dev.gatehouse.store;

import dev.gatehouse.store.internal.LegalNames;

/**
 * Names an object. The name is 1 to 1,024 bytes of UTF-8, and a slash is a character like others.
 */
public record ObjectPath(ContainerPath container, String name) {
  /** Throws {@link IllegalArgumentException} if the name is not legal. */
  public ObjectPath {
    LegalNames.checkObject(name);
  }

  @Override
  public String toString() {
    return container + "/" + name;
  }
}
