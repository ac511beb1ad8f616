package dev.gatehouse.internal.cache;

/** A value from the store, and the stamp that was taken before it was read. */
public record Stamped<V>(V value, Freshness.Stamp stamp) {}
