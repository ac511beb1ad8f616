package dev.gatehouse.internal.wiring;

import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.credential.Authenticator;
import dev.gatehouse.internal.credential.session.SessionKind;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.persistence.ContainerOwner;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * The parts of one node. A component takes part in whatever it implements, in the order in which it
 * was added: {@link Authenticator}, {@link Routes}, {@link UserListener}, {@link SessionKind} and
 * {@link ContainerOwner}.
 */
public final class Components {
  private final List<Object> added = new CopyOnWriteArrayList<>();

  public <T> T add(T component) {
    added.add(component);
    return component;
  }

  public <T> T get(Class<T> type) {
    return find(type).orElseThrow();
  }

  /** Like {@link #get}, for what a node may lack. */
  public <T> Optional<T> find(Class<T> type) {
    return stream(type).findFirst();
  }

  /** Returns a view, which also has the components that are added later. */
  public <T> Iterable<T> all(Class<T> type) {
    return () -> stream(type).iterator();
  }

  <T> Stream<T> stream(Class<T> type) {
    return added.stream().filter(type::isInstance).map(type::cast);
  }
}
