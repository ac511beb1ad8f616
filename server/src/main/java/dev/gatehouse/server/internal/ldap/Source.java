package dev.gatehouse.server.internal.ldap;

/** One way of learning what the directory holds. */
public abstract class Source {
  Source() {}

  /** Names the part of the store where this source's replicators keep their notes. */
  abstract String scope();

  /** Reads the directory, and brings the store in step. */
  abstract void replicate(Searches searches, Pass pass);
}
