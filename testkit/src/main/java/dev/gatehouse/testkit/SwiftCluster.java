package dev.gatehouse.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** A real one-replica Swift on free loopback ports, from {@code tools/swift-cluster}. */
public final class SwiftCluster implements AutoCloseable {
  /** The script's users, and one that owns {@code AUTH_.auth} and may manage other accounts. */
  public static final String TEMPAUTH =
      """
      [filter:auth]
      use = egg:swift#tempauth
      user_.auth_gatehouse = gatehouse-key .admin .reseller_admin
      user_admin_admin = admin .admin .reseller_admin
      user_test_tester = testing .admin
      user_test2_tester2 = testing2 .admin
      user_test_tester3 = testing3
      """;

  private final Path folder;
  private final int port;

  private SwiftCluster(int port, String authSection, Map<String, String> environment)
      throws IOException {
    this.port = port;
    folder = Files.createTempDirectory("swift");
    Map<String, String> variables = new HashMap<>(environment);
    Path section = Files.writeString(folder.resolve("auth-section"), authSection + "\n");
    variables.put("SWIFT_AUTH_SECTION", section.toString());
    try {
      script("start", variables);
    } catch (IOException e) {
      script("stop", Map.of());
      throw e;
    }
  }

  /** Starts a cluster with {@link #TEMPAUTH}. */
  public static SwiftCluster start() {
    return start(freePort(), TEMPAUTH, Map.of());
  }

  /**
   * Starts a cluster with another auth filter.
   *
   * @param port from {@link #freePort}, so that the URL can be known beforehand
   * @param authSection a {@code [filter:auth]} section, or a whole pipeline with its auth filters
   * @param environment variables for the servers, such as {@code PYTHONPATH}
   */
  public static SwiftCluster start(int port, String authSection, Map<String, String> environment) {
    try {
      return new SwiftCluster(port, authSection, environment);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a port for the proxy that has four more free ones after it. */
  public static int freePort() {
    return Workspace.freePorts(5);
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  /** Returns the folder with the servers' settings and logs. */
  public Path folder() {
    return folder;
  }

  /** Returns Gatehouse's settings for a store whose auth account is Swift's {@code AUTH_.auth}. */
  public Map<String, String> settings() {
    return settings(".auth:gatehouse", "gatehouse-key");
  }

  /** Returns Gatehouse's settings for a store whose auth account is this user's. */
  public Map<String, String> settings(String user, String key) {
    return Map.of("store", "swift:" + url() + "/auth/v1.0", "swift_user", user, "swift_key", key);
  }

  @Override
  public void close() {
    try {
      script("stop", Map.of());
      Workspace.delete(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void script(String verb, Map<String, String> environment) throws IOException {
    String script = Workspace.inRepository("tools/swift-cluster").toString();
    ProcessBuilder builder =
        new ProcessBuilder("bash", script, verb, folder.toString(), Integer.toString(port));
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("swift-cluster " + verb + " failed:\n" + output);
    }
  }
}
