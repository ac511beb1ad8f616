package dev.gatehouse.internal;

/** The names of the request attributes behind {@code Access}. */
public final class Attributes {
  public static final String ACCESS = "dev.gatehouse.access";
  public static final String OVERRIDE = "dev.gatehouse.override";

  private Attributes() {}
}
