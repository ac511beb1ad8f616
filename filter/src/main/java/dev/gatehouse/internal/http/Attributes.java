package dev.gatehouse.internal.http;

/** The names of the attributes that Gatehouse keeps on requests and on the servlet context. */
public final class Attributes {
  public static final String ACCESS = "dev.gatehouse.access";
  public static final String OVERRIDE = "dev.gatehouse.override";
  public static final String LOGGED_OUT = "dev.gatehouse.logged-out";
  public static final String NODE = "dev.gatehouse.node";
  public static final String JAVA_API = "dev.gatehouse.java-api";
  public static final String ACL_SOURCE = "dev.gatehouse.acl-source";

  /** A {@code BooleanSupplier} that says whether a 401 should offer Basic authentication. */
  public static final String OFFER_BASIC = "dev.gatehouse.offer-basic";

  public static final String TRACE = "dev.gatehouse.visit";

  /** Set by a server that has sized its own thread pool, to the share that bodies draw on. */
  public static final String THREAD_SHARE = "dev.gatehouse.thread-share";

  /** Marks a request that the application gets as it was sent, whatever the filter wraps it in. */
  public static final String PASSED_AS_SENT = "dev.gatehouse.passed-as-sent";

  private Attributes() {}
}
