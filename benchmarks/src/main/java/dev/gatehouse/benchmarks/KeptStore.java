package dev.gatehouse.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A file store that is made once and kept under {@code target}, with any files that go with it. */
record KeptStore(Path folder) {
  /** The file store waits for the disk twice for each object, but not here. */
  private static final Path MEMORY = Path.of("/dev/shm");

  interface Maker {
    void fill(KeptStore draft) throws IOException;
  }

  static KeptStore named(String name, Size size, Maker maker) {
    Path folder = size.folder().resolve("stores").resolve(name);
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
    Path draft = Files.createTempDirectory(Files.isWritable(MEMORY) ? MEMORY : parent, "gatehouse");
    Path copy = parent.resolve(draft.getFileName() + ".copy");
    try {
      maker.fill(new KeptStore(draft));
      run("cp", "-a", draft.toString(), copy.toString());
      Files.move(copy, folder);
    } finally {
      run("rm", "-rf", draft.toString(), copy.toString());
    }
  }

  private static void run(String... command) throws IOException {
    if (new ProcessBuilder(command).inheritIO().start().onExit().join().exitValue() != 0) {
      throw new IOException(String.join(" ", command) + " failed");
    }
  }
}
