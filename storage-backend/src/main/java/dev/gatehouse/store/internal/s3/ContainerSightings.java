package dev.gatehouse.store.internal.s3;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.internal.BlockInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Spares a write its check of the container when the caller has just made the same one. The storage
 * APIs read the container's metadata from within the read that ends the body, which is the very
 * moment at which the store would look.
 */
final class ContainerSightings {
  private static final ThreadLocal<@Nullable Body> BEING_READ = new ThreadLocal<>();

  /** Notes that S3 has just shown the container to this thread. */
  void saw(ContainerPath container) {
    Body body = BEING_READ.get();
    if (body != null && body.isFor(this, container)) {
      body.seen = true;
    }
  }

  Body watch(InputStream source, ContainerPath container) {
    return new Body(source, container);
  }

  /** The body of a write to one container. */
  final class Body extends BlockInputStream {
    private final InputStream source;
    private final ContainerPath container;
    private boolean seen;

    private Body(InputStream source, ContainerPath container) {
      this.source = source;
      this.container = container;
    }

    @Override
    protected int readBlock(byte[] buffer, int offset, int length) throws IOException {
      seen = false;
      BEING_READ.set(this);
      try {
        return source.read(buffer, offset, length);
      } finally {
        BEING_READ.remove();
      }
    }

    private boolean isFor(ContainerSightings store, ContainerPath seenThere) {
      return store == ContainerSightings.this && container.equals(seenThere);
    }

    /** Returns whether the latest read saw the container. That stands in for one check only. */
    boolean takeSighting() {
      boolean sighted = seen;
      seen = false;
      return sighted;
    }
  }
}
