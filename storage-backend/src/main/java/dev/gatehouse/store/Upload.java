package dev.gatehouse.store;

import java.io.InputStream;
import java.util.Map;

/** An object to write. The store reads the body once, to its end, and does not close it. */
public record Upload(InputStream body, String contentType, Map<String, String> metadata) {
  /** Copies the metadata. */
  public Upload {
    metadata = Map.copyOf(metadata);
  }
}
