package dev.gatehouse.storage.internal.http;

import dev.gatehouse.Resource;
import java.util.regex.Pattern;

/** A container or an object that a request's body names, as {@code /<container>/<object>}. */
public final class RelativeName {
  private static final Pattern DOT_SEGMENT = Pattern.compile("(^|/)\\.\\.?(/|\\z)");

  private RelativeName() {}

  /** Throws 400 for a name that no request's path could have. The first slash is optional. */
  public static Resource resolve(String account, String name) {
    if (hasDotSegment(name)) {
      throw new StorageRefusal(400, "A name has a . or .. segment");
    }
    String[] names = (name.startsWith("/") ? name.substring(1) : name).split("/", 2);
    Resource resource =
        new Resource(account, names[0], names.length < 2 || names[1].isEmpty() ? null : names[1]);
    SwiftLimits.checkNames(resource);
    return resource;
  }

  public static boolean hasDotSegment(String name) {
    return DOT_SEGMENT.matcher(name).find();
  }

  public static String of(Resource object) {
    return "/" + object.container() + "/" + object.object();
  }
}
