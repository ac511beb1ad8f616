package dev.gatehouse.server.internal.ldap;

/** A pass cannot go on. The message is a clause that names the cause and holds no secret. */
public class PassFailed extends RuntimeException {
  PassFailed(String cause) {
    super(cause);
  }
}
