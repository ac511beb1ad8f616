package dev.gatehouse.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs programs in a folder, with none of the caller's credentials, proxies or settings. */
record Shell(Path folder, Map<String, String> environment) {
  static final Path ROOT = Path.of(System.getProperty("gatehouse.root"));
  static final String GATEHOUSE = ROOT.resolve("bin/gatehouse").toString();

  /** How a command ended. */
  record Result(int status, String out, String err) {
    /** Returns the output, or fails the test with both streams. */
    String succeeded() {
      assertThat(status).as("exit status after:%n%s%s", out, err).isZero();
      return out;
    }

    /** Returns the one line that a failure must consist of. */
    String failedWith(int expected) {
      assertThat(status).as("exit status after:%n%s%s", out, err).isEqualTo(expected);
      assertThat(out).isEmpty();
      assertThat(err).hasLineCount(1);
      return err.strip();
    }
  }

  Shell(Path folder) {
    this(
        folder,
        Map.of(
            "PATH",
            "/usr/bin:/bin:" + System.getenv("PATH"),
            "HOME",
            folder.toString(),
            "JAVA_HOME",
            System.getProperty("java.home"),
            "LANG",
            "C.UTF-8",
            "AWS_EC2_METADATA_DISABLED",
            "true"));
  }

  Shell with(String variable, String value) {
    Map<String, String> changed = new HashMap<>(environment);
    changed.put(variable, value);
    return new Shell(folder, changed);
  }

  /** Passes settings as {@code GATEHOUSE_<NAME>} variables. */
  Shell withSettings(Map<String, String> settings) {
    Map<String, String> changed = new HashMap<>(environment);
    settings.forEach(
        (name, value) -> changed.put("GATEHOUSE_" + name.toUpperCase(Locale.ROOT), value));
    return new Shell(folder, changed);
  }

  ProcessBuilder prepare(List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    return builder;
  }

  /** Runs a script from a file, so that its text arrives as UTF-8 in whatever locale. */
  Result script(String script) throws IOException, InterruptedException {
    Path file = Files.writeString(Files.createTempFile(folder, "script", ".sh"), script);
    return run("/bin/sh", "-e", file.toString());
  }

  Result run(String... command) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    Process process =
        prepare(List.of(command)).redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    process.getOutputStream().close();
    if (!process.waitFor(3, TimeUnit.MINUTES)) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      throw new AssertionError(command[0] + " did not end: " + Files.readString(err));
    }
    return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
  }
}
