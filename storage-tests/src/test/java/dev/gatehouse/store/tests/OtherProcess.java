package dev.gatehouse.store.tests;

import static dev.gatehouse.store.tests.StoreCalls.open;
import static dev.gatehouse.store.tests.StoreCalls.race;
import static dev.gatehouse.store.tests.StoreCalls.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Download;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Upload;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A second JVM with a small heap that works on the same store. */
final class OtherProcess {
  static final int LARGER_THAN_HEAP = 34_000_000;
  static final int SHARED_STEPS = 40;

  private OtherProcess() {}

  static Process start(String job, ContainerPath container, Map<String, String> settings)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx32m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(OtherProcess.class.getName(), job));
    command.addAll(List.of(container.account(), container.container()));
    settings.forEach((name, value) -> command.addAll(List.of(name, value)));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  public static void main(String[] arguments) throws Exception {
    ContainerPath container = new ContainerPath(arguments[1], arguments[2]);
    try (ObjectStore store = open(Map.of(), Arrays.copyOfRange(arguments, 3, arguments.length))) {
      switch (arguments[0]) {
        case "stream" -> race(3, lane -> roundTrip(store, container.object("large" + lane)));
        case "write" -> writeForever(store, container);
        case "share" -> {
          System.out.println("ready");
          share(store, container, "other");
        }
        default -> throw new IllegalArgumentException(arguments[0]);
      }
    }
  }

  /** Returns the body of the write that {@link #writeForever} reports by this number. */
  static String bodyOf(int number) {
    return (number + " ").repeat(20_000);
  }

  /** Merges metadata and writes objects, as another process does at the same time. */
  static void share(ObjectStore store, ContainerPath container, String who) throws IOException {
    for (int step = 0; step < SHARED_STEPS; step++) {
      store.putContainer(container, Map.of(who + step, "set"));
      store.put(container.object(who + step), text("x"));
    }
  }

  private static void writeForever(ObjectStore store, ContainerPath container) throws IOException {
    for (int number = 0; ; number++) {
      store.put(container.object("latest"), text(bodyOf(number)));
      store.create(container.object("n" + number), text(bodyOf(number)));
      store.putContainer(container, Map.of("latest", Integer.toString(number)));
      System.out.println(number);
    }
  }

  private static long roundTrip(ObjectStore store, ObjectPath object) throws IOException {
    store.put(object, new Upload(new Zeros(LARGER_THAN_HEAP), "text/plain", Map.of()));
    try (Download download = store.get(object).orElseThrow()) {
      long size = download.body().transferTo(OutputStream.nullOutputStream());
      assertThat(size).isEqualTo(LARGER_THAN_HEAP);
      return size;
    }
  }
}
