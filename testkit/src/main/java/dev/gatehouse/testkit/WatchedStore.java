package dev.gatehouse.testkit;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stands in front of a real store, to record its calls and to make chosen ones fail. */
public final class WatchedStore {
  /** One call: the method's name, and the account, container or object that it was about. */
  public record StoreCall(String method, String target) {}

  private final List<StoreCall> calls = Collections.synchronizedList(new ArrayList<>());
  private final ObjectStore real;
  private volatile Consumer<StoreCall> before = call -> {};
  private volatile Consumer<StoreCall> after = call -> {};

  public WatchedStore(ObjectStore real) {
    this.real = real;
  }

  /** Returns the store to hand to the code under test. */
  public ObjectStore store() {
    return (ObjectStore)
        Proxy.newProxyInstance(
            ObjectStore.class.getClassLoader(),
            new Class<?>[] {ObjectStore.class},
            (proxy, method, arguments) -> forward(method, arguments));
  }

  /** Runs {@code hook} before each call. It may block or throw. */
  public void before(Consumer<StoreCall> hook) {
    before = hook;
  }

  /** Runs {@code hook} once each call has taken effect. Throwing there loses the store's reply. */
  public void after(Consumer<StoreCall> hook) {
    after = hook;
  }

  /** Makes every call fail until {@link #heal}. */
  public void stop() {
    before(
        call -> {
          throw outage();
        });
  }

  public void heal() {
    before(call -> {});
    after(call -> {});
  }

  /** Returns the calls that requests and tests made since this method was last called. */
  public List<StoreCall> drain() {
    synchronized (calls) {
      List<StoreCall> made = List.copyOf(calls);
      calls.clear();
      return made;
    }
  }

  /**
   * Returns whether this thread is one of the filter's own, which poll and tidy at their own pace.
   */
  public static boolean isBackground() {
    return Thread.currentThread().getName().startsWith("gatehouse-");
  }

  public static StoreException outage() {
    return new StoreException(StoreException.Kind.UNAVAILABLE, "The test stopped the store");
  }

  private @Nullable Object forward(Method method, Object @Nullable [] arguments) throws Throwable {
    try {
      if (arguments == null) {
        return method.invoke(real);
      }
      StoreCall call = new StoreCall(method.getName(), arguments[0].toString());
      if (!isBackground()) {
        calls.add(call);
      }
      before.accept(call);
      Object result = method.invoke(real, arguments);
      after.accept(call);
      return result;
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
