package dev.gatehouse.internal.identity;

/**
 * What a temporary URL or a form allows. It has no user, so this is all of its rights.
 *
 * @param object the path of the object that was signed for
 * @param keyHome the path of the account or container whose key signed, with a final slash
 */
public record SignedScope(String signedMethod, String object, String keyHome)
    implements Restriction {
  /** A read goes on to the segments of a large object, and to their listing. */
  @Override
  public boolean allows(String method, String path) {
    return isRead(signedMethod)
        ? isRead(method) && (path + "/").startsWith(keyHome) && isBelowAccount(path)
        : method.equals(signedMethod) && path.equals(object);
  }

  private static boolean isRead(String method) {
    return method.equals("GET") || method.equals("HEAD");
  }

  private static boolean isBelowAccount(String path) {
    return path.indexOf('/', "/v1/".length()) >= 0;
  }
}
