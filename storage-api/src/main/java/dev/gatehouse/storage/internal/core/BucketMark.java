package dev.gatehouse.storage.internal.core;

import java.util.Map;

/**
 * Says that a bucket has held a kind of object that costs further store calls. Other buckets are
 * spared them. A mark is set before such an object is written, and stays.
 */
public record BucketMark(String name) {
  public boolean isOn(AuthorizedResource bucket) {
    return bucket.container().filter(metadata -> metadata.system().containsKey(name)).isPresent();
  }

  public void set(ContainerLifecycle lifecycle, AuthorizedResource bucket) {
    if (!isOn(bucket)) {
      lifecycle.requireUnchanged(bucket);
      lifecycle.update(bucket, new Metadata(Map.of(), Map.of(name, "1")));
    }
  }
}
