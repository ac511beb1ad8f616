package dev.gatehouse.server.releases;

import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.server.internal.cli.Cli;
import dev.gatehouse.server.internal.cli.common.Terminal;
import dev.gatehouse.testkit.RunningServer;
import dev.gatehouse.testkit.S3Key;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;

/**
 * What one release wrote and offered, kept in {@code src/test/resources/releases/<version>}.
 *
 * @param folder holds {@code data.zip} with a store and its export, {@code credentials.properties}
 *     that were issued from it, and {@code names.txt}
 */
record Release(Path folder) {
  static final Path ALL = Shell.ROOT.resolve("server/src/test/resources/releases");
  static final String LOCATOR = "acbd18db4cc2f85cedef654fccc4a4d8+3";
  static final String CLOUD_FILE =
      "[default]\naws_access_key_id = id\naws_secret_access_key = secret\n";
  static final Map<String, String> SETTINGS =
      Map.of(
          "auth_type",
          "argon2id",
          "metrics_key",
          "m".repeat(32),
          "routes",
          "GET /blocks/* signed-locator");

  static List<Release> all() throws IOException {
    try (Stream<Path> folders = Files.list(ALL)) {
      return folders.sorted().map(Release::new).toList();
    }
  }

  /** Returns those that wrote format 2. */
  static List<Release> since020() throws IOException {
    return all().stream().filter(release -> !release.folder.endsWith("0.1.0")).toList();
  }

  /** Adds the settings that 0.1.0 does not have. */
  static Map<String, String> settingsSince020() {
    Map<String, String> settings = new HashMap<>(SETTINGS);
    settings.putAll(Map.of("bucket_names", "global", "activity_days", "90"));
    return settings;
  }

  /** Runs a command on the store in {@code data}, with its key, and returns the output. */
  static String run(Path data, String... arguments) {
    return InProcessCli.run(
            Map.of("GATEHOUSE_SECRET_KEY", InProcessServer.SECRET_KEY),
            Stream.concat(Stream.of(arguments), Stream.of("--data=" + data)).toArray(String[]::new))
        .succeeded();
  }

  /** Returns the form in which {@code credentials.properties} has an S3 key. */
  static String text(S3Key key) {
    return String.join(" ", key.id(), key.secret(), key.sessionToken());
  }

  static S3Key key(RunningServer server, String text) {
    String[] parts = text.split(" ", -1);
    return new S3Key(server.http(), server.clock(), parts[0], parts[1], parts[2]);
  }

  /** Returns every setting, command, option and route of the code as it is now. */
  static List<String> currentNames(RunningServer server) {
    Stream<String> settings =
        Stream.of(Setting.values()).map(setting -> "setting " + setting.key());
    Stream<String> commands =
        Cli.commandLine(Map.of(), Terminal.ofProcess()).getSubcommands().values().stream()
            .map(CommandLine::getCommandSpec)
            .flatMap(
                command ->
                    Stream.concat(
                            Stream.of(""), command.optionsMap().keySet().stream().map(" "::concat))
                        .map(option -> "command " + command.name() + option));
    String metrics =
        server
            .http()
            .get("/auth/metrics")
            .header("Authorization", "Bearer " + SETTINGS.get("metrics_key"))
            .send()
            .expect(200)
            .text();
    Stream<String> routes =
        Pattern.compile("route=\"([^\"]+)\"")
            .matcher(metrics)
            .results()
            .map(route -> "route " + route.group(1).replaceAll("\\{\\w+}", "{}"));
    return Stream.of(settings, commands, routes)
        .flatMap(names -> names)
        .distinct()
        .sorted()
        .toList();
  }

  static String uuidOfPlain(RunningServer server) {
    return server
        .http()
        .get("/auth/users?account=acme&login=plain")
        .admin(".super_admin", server.superAdminKey())
        .send()
        .expect(200)
        .json()
        .at("/user/uuid")
        .asText();
  }

  List<String> names() throws IOException {
    return Files.readAllLines(folder.resolve("names.txt"));
  }

  Properties credentials() throws IOException {
    Properties credentials = new Properties();
    try (Reader in = Files.newBufferedReader(folder.resolve("credentials.properties"))) {
      credentials.load(in);
    }
    return credentials;
  }

  void unpackTo(Path data) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("data.zip"))) {
      copy(zip.getPath("/"), data);
    }
  }

  void save(Path data, Properties credentials, List<String> names) throws IOException {
    Files.createDirectory(folder);
    Files.write(folder.resolve("names.txt"), names);
    Files.write(
        folder.resolve("credentials.properties"),
        credentials.entrySet().stream().map(Object::toString).sorted().toList());
    try (FileSystem zip =
        FileSystems.newFileSystem(folder.resolve("data.zip"), Map.of("create", true))) {
      copy(data, zip.getPath("/"));
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> paths = Files.walk(from)) {
      for (Path path : paths.toList()) {
        Path target = to.resolve(from.relativize(path).toString());
        if (Files.isDirectory(path)) {
          Files.createDirectories(target);
        } else {
          Files.copy(path, target);
        }
      }
    }
  }
}
