package dev.gatehouse.store;

/** How many objects a container holds, and their total size. */
public record Usage(long objects, long bytes) {}
