package dev.gatehouse.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.store.ObjectStore;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** Times each call to a store, under the name of its method. */
final class TimedStore implements InvocationHandler {
  private final ObjectStore store;
  private final Metrics.Family<Histogram> times;
  private final Metrics.Family<Metrics.Counter> failures;

  private TimedStore(ObjectStore store, Metrics metrics) {
    this.store = store;
    times = metrics.histograms("store_call_seconds", "Time of the filter's calls to the store.");
    failures = metrics.counters("store_failures_total", "Calls to the store that failed.");
  }

  static ObjectStore around(ObjectStore store, Metrics metrics) {
    return (ObjectStore)
        Proxy.newProxyInstance(
            ObjectStore.class.getClassLoader(),
            new Class<?>[] {ObjectStore.class},
            new TimedStore(store, metrics));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    if (method.getDeclaringClass() == Object.class) {
      return method.invoke(store, arguments);
    }
    Metrics.Counter failed = failures.with("operation", method.getName());
    long start = System.nanoTime();
    try {
      return method.invoke(store, arguments);
    } catch (InvocationTargetException e) {
      failed.increment();
      throw requireNonNull(e.getCause());
    } finally {
      times.with("operation", method.getName()).observe((System.nanoTime() - start) / 1e9);
    }
  }
}
