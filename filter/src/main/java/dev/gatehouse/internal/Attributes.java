package dev.gatehouse.internal;

/** The names of the attributes that Gatehouse keeps on requests and on the servlet context. */
public final class Attributes {
  public static final String ACCESS = "dev.gatehouse.access";
  public static final String OVERRIDE = "dev.gatehouse.override";
  public static final String NODE = "dev.gatehouse.node";

  private Attributes() {}
}
