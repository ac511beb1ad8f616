package dev.gatehouse.store.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.internal.BlockInputStream;
import dev.gatehouse.store.internal.Digests;
import dev.gatehouse.store.internal.Stores;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.assertj.core.api.ThrowableAssertAlternative;

/** Shorthands for the stores' tests. */
final class StoreCalls {
  static final Comparator<String> UTF8_ORDER =
      Comparator.comparing(name -> name.codePoints().toArray(), Arrays::compare);

  /** One of several calls that start together. */
  interface Racer<T> {
    T run(int lane) throws Exception;
  }

  private StoreCalls() {}

  /** Opens the store that the settings name, with some of them changed. */
  static ObjectStore open(Map<String, String> settings, String... changes) {
    Map<String, String> changed = with(settings, changes);
    return Stores.open(changed.get("store"), changed);
  }

  /** Returns the settings with some of them changed: name, value, name, value. */
  static Map<String, String> with(Map<String, String> settings, String... changes) {
    Map<String, String> changed = new HashMap<>(settings);
    for (int i = 0; i < changes.length; i += 2) {
      changed.put(changes[i], changes[i + 1]);
    }
    return changed;
  }

  static InputStream stream(String text) {
    return new ByteArrayInputStream(text.getBytes(UTF_8));
  }

  static Upload text(String body) {
    return bytes(body.getBytes(UTF_8));
  }

  static Upload bytes(byte[] body) {
    return new Upload(new ByteArrayInputStream(body), "text/plain", Map.of());
  }

  static Upload failing(int goodBytes, IOException failure) {
    InputStream broken =
        new BlockInputStream() {
          @Override
          protected int readBlock(byte[] buffer, int offset, int length) throws IOException {
            throw failure;
          }
        };
    InputStream good = new ByteArrayInputStream(new byte[goodBytes]);
    return new Upload(new SequenceInputStream(good, broken), "text/plain", Map.of());
  }

  static byte[] noise(int size) {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }

  static String md5(byte[] bytes) {
    MessageDigest digest = Digests.md5();
    digest.update(bytes);
    return Digests.hex(digest);
  }

  static String read(ObjectStore store, ObjectPath object) throws IOException {
    try (Download download = store.get(object).orElseThrow()) {
      return new String(download.body().readAllBytes(), UTF_8);
    }
  }

  static List<String> allPages(Page first, Function<Page, List<String>> listing) {
    List<String> all = new ArrayList<>();
    for (Page page = first; ; page = page.after(all.get(all.size() - 1))) {
      List<String> names = listing.apply(page);
      assertThat(names).hasSizeLessThanOrEqualTo(page.limit()).doesNotContain(page.marker());
      all.addAll(names);
      if (names.size() < page.limit()) {
        return all;
      }
    }
  }

  static ThrowableAssertAlternative<StoreException> assertFails(
      StoreException.Kind kind, ThrowingCallable call) {
    return assertThatExceptionOfType(StoreException.class)
        .isThrownBy(call)
        .satisfies(e -> assertThat(e.kind()).as(e.getMessage()).isEqualTo(kind));
  }

  static <T> List<T> race(int lanes, Racer<T> racer) throws Exception {
    CyclicBarrier start = new CyclicBarrier(lanes);
    List<Callable<T>> calls = new ArrayList<>();
    for (int i = 0; i < lanes; i++) {
      int lane = i;
      calls.add(
          () -> {
            start.await();
            return racer.run(lane);
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(lanes);
    try {
      List<T> results = new ArrayList<>();
      for (Future<T> result : threads.invokeAll(calls)) {
        results.add(result.get());
      }
      return results;
    } finally {
      threads.shutdownNow();
    }
  }
}
