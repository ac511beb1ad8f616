package dev.gatehouse.jetty;

import dev.gatehouse.internal.container.Reflection;
import java.lang.reflect.InvocationHandler;

/** The rest of a servlet interface, of which the filter needs only a part. */
final class Unsupported {
  private Unsupported() {}

  /** Returns an instance whose every method throws, so that nothing rests on a made-up answer. */
  static <T> T instanceOf(Class<T> type) {
    return allBut(
        type,
        (self, method, arguments) -> {
          throw failure(method.getName());
        });
  }

  static <T> T allBut(Class<T> type, InvocationHandler supported) {
    return type.cast(
        Reflection.implement(type, "GatehouseHandler's " + type.getSimpleName(), supported));
  }

  static UnsupportedOperationException failure(String method) {
    return new UnsupportedOperationException(method + " needs a servlet container");
  }
}
