package dev.gatehouse.benchmarks.process;

import dev.gatehouse.benchmarks.fixture.Site;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The jar, as {@code bin/gatehouse} runs it. */
public record ShippedServer(int port) {
  /** The launcher builds the jar if it is missing or out of date. */
  public static void build() {
    try {
      Programs.run(process(List.of(launcher(), "--version"), Map.of()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ShippedServer start(Path home, Map<String, String> settings) throws IOException {
    ShippedServer server =
        new ShippedServer(
            Daemon.start(
                home,
                (port, folder) ->
                    process(
                        List.of(launcher(), "serve", "--port=" + port, "--data=" + folder),
                        settings)));
    server.http().get("/healthcheck").send().expect(200);
    return server;
  }

  public Http http() {
    return new Http("http://127.0.0.1:" + port);
  }

  /** Returns the seconds of user and system time that the launcher and its JVM took. */
  public double cpuSecondsToAddUser(String account, String user) throws IOException {
    List<String> command = new ArrayList<>();
    command.addAll(List.of("bash", "-c", "TIMEFORMAT='%3U %3S'; time \"$@\"", "bash"));
    command.addAll(List.of(launcher(), "add-user", "-A", http().base() + "/auth/"));
    command.addAll(List.of(account, user, "a password for benchmarks"));
    String times = Programs.lastLine(Programs.run(process(command, Map.of())));
    return Stream.of(times.split(" ")).mapToDouble(Double::parseDouble).sum();
  }

  private static ProcessBuilder process(List<String> command, Map<String, String> settings) {
    ProcessBuilder process = new ProcessBuilder(command);
    Map<String, String> environment = process.environment();
    environment.keySet().removeIf(name -> name.startsWith("GATEHOUSE_"));
    environment.put("GATEHOUSE_SUPER_ADMIN_KEY", Site.SUPER_ADMIN_KEY);
    environment.put("GATEHOUSE_SECRET_KEY", Site.SECRET_KEY);
    settings.forEach(
        (name, value) -> environment.put("GATEHOUSE_" + name.toUpperCase(Locale.ROOT), value));
    return process;
  }

  private static String launcher() {
    return Path.of(System.getProperty("gatehouse.root", ".."), "bin", "gatehouse").toString();
  }
}
