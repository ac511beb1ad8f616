package dev.gatehouse.server.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.ServerProcess;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Session;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An application that embeds the filter chooses Jackson's version. The pom fetches old ones. */
class OldJacksonIT {
  @TempDir Path folder;

  private static String jackson(String which) throws IOException {
    try (Stream<Path> jars = Files.list(Shell.ROOT.resolve("server/target/jackson/" + which))) {
      return jars.map(Path::toString).collect(joining(File.pathSeparator));
    }
  }

  /**
   * The boot class path comes before the classes in the server's jar. It is in a file, because
   * {@code JAVA_OPTS} is split at spaces.
   */
  private Shell shellWith(String which) throws IOException {
    Files.writeString(folder.resolve("options"), "\"-Xbootclasspath/a:" + jackson(which) + "\"");
    return new Shell(folder).with("JAVA_OPTS", "-XX:TieredStopAtLevel=1 @options");
  }

  @Test
  void theLibrariesUseNothingThatTheOldestSupportedVersionLacks() throws IOException {
    String others =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !entry.contains("fasterxml"))
            .collect(joining(File.pathSeparator));
    String classPath = jackson("oldest") + File.pathSeparator + others;
    List<String> arguments =
        new ArrayList<>(
            List.of("-proc:none", "-encoding", "UTF-8", "-d", folder.toString(), "-cp", classPath));
    for (String module : List.of("storage-backend", "filter", "admin-api", "webadmin")) {
      try (Stream<Path> files = Files.walk(Shell.ROOT.resolve(module + "/src/main/java"))) {
        files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(arguments::add);
      }
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }

  @Test
  void usersLogInOnTheOldestSupportedVersion() throws Exception {
    try (ServerProcess server = new ServerProcess(shellWith("oldest"))) {
      Session tester = server.addUser("test", "tester", "Admin");
      tester.put("/docs").send().expect(201);
      tester.upload("/docs/a", "text");
      String jwt =
          server
              .http()
              .post("/auth/v1/users/test:tester")
              .body("{\"password\": \"testing\"}")
              .send()
              .expect(200)
              .json()
              .path("token")
              .asText();
      assertThat(
              tester
                  .anonymous()
                  .get("/docs/a")
                  .header("Authorization", "Bearer " + jwt)
                  .send()
                  .text())
          .isEqualTo("text");
    }
  }

  @Test
  void anOlderVersionStopsTheStartAndIsNamed() throws Exception {
    Shell.Result result = shellWith("too-old").run(Shell.GATEHOUSE, "serve", "--port", "0");
    assertThat(result.status()).isNotZero();
    assertThat(result.err()).contains("needs Jackson 2.15 or later", "jackson-core 2.14.3");
  }
}
