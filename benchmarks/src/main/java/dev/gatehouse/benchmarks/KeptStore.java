package dev.gatehouse.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A file store that is made once and kept, with any files that go with it. */
record KeptStore(Path folder) {
  /** On a disk, the figures would tell how much of each store the page cache happens to hold. */
  private static final Path MEMORY = Path.of("/dev/shm");

  interface Maker {
    void fill(KeptStore draft) throws IOException;
  }

  static KeptStore named(String name, Size size, Maker maker) {
    Path home =
        Files.isWritable(MEMORY)
            ? MEMORY.resolve("gatehouse-benchmarks").resolve(size.folder().getFileName())
            : size.folder().resolve("stores");
    Path folder = home.resolve(name);
    try {
      if (!Files.exists(folder)) {
        System.err.println("Making " + folder + ", which later runs will reuse");
        make(folder, maker);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new KeptStore(folder);
  }

  ObjectStore open() {
    return Stores.open("file:" + folder.resolve("store"), Map.of());
  }

  /** The store gets its name last, so that an interrupted run leaves no half of one. */
  private static void make(Path folder, Maker maker) throws IOException {
    Path parent = Files.createDirectories(requireNonNull(folder.getParent()));
    Path draft = Files.createTempDirectory(parent, "draft");
    maker.fill(new KeptStore(draft));
    Files.move(draft, folder);
  }
}
