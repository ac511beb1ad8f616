package dev.gatehouse.store;

/** How the deletion of an account or a container ended. */
public enum Removal {
  DELETED,
  ABSENT,
  NOT_EMPTY
}
