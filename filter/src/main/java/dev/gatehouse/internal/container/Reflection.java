package dev.gatehouse.internal.container;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reaches a container's objects, whose classes the application's class loader may not even see.
 * Each method throws {@link IllegalStateException} if the container is not as expected.
 */
public final class Reflection {
  private Reflection() {}

  /** Calls a public method. */
  public static @Nullable Object call(Object target, String name, Object... arguments) {
    try {
      return method(target, name, arguments.length).invoke(target, arguments);
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new IllegalStateException("Cannot call " + name + " on " + target.getClass(), e);
    }
  }

  public static Object get(Object target, String getter) {
    return requireNonNull(call(target, getter), getter);
  }

  /** Calls a getter of an array or a list. */
  public static List<?> list(Object target, String getter) {
    Object all = call(target, getter);
    if (all == null) {
      return List.of();
    }
    return all instanceof List<?> list ? list : List.of((Object[]) all);
  }

  /** Reads a field of any visibility. */
  public static Object field(Object target, String name) {
    Field field =
        lineage(target)
            .flatMap(type -> Stream.of(type.getDeclaredFields()))
            .filter(declared -> declared.getName().equals(name))
            .filter(Field::trySetAccessible)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalStateException("Cannot read " + name + " of " + target.getClass()));
    try {
      return field.get(target);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Implements one of the container's interfaces. The handler sees none of Object's methods. */
  public static Object implement(Class<?> type, String description, InvocationHandler handler) {
    InvocationHandler whole =
        (self, method, arguments) ->
            switch (method.getName()) {
              case "equals" -> self == arguments[0];
              case "hashCode" -> System.identityHashCode(self);
              case "toString" -> description;
              default -> handler.invoke(self, method, arguments);
            };
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, whole);
  }

  public static boolean isInstance(Object target, String className) {
    return lineage(target).anyMatch(type -> type.getName().equals(className));
  }

  private static Method method(Object target, String name, int parameters)
      throws NoSuchMethodException {
    // An anonymous class can be called only through its interface.
    return Stream.concat(Stream.of(target.getClass()), Stream.of(target.getClass().getInterfaces()))
        .flatMap(type -> Stream.of(type.getMethods()))
        .filter(method -> Modifier.isPublic(method.getDeclaringClass().getModifiers()))
        .filter(method -> method.getName().equals(name) && method.getParameterCount() == parameters)
        .findFirst()
        .orElseThrow(() -> new NoSuchMethodException(name));
  }

  private static Stream<Class<?>> lineage(Object target) {
    return Stream.<Class<?>>iterate(target.getClass(), type -> type != null, Class::getSuperclass);
  }
}
