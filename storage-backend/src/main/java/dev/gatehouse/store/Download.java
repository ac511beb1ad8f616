package dev.gatehouse.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** An open object: its description, and the requested bytes of that same version. */
public record Download(ObjectInfo info, InputStream body) implements Closeable {
  @Override
  public void close() throws IOException {
    body.close();
  }
}
