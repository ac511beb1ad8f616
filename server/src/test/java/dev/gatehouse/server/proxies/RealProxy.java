package dev.gatehouse.server.proxies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A real proxy on loopback with the manual's configuration, of which only the ports are changed.
 */
final class RealProxy implements AutoCloseable {
  private static final String NGINX_MAIN =
      """
      daemon off; master_process off; pid nginx.pid;
      events {}
      http {
        access_log off;
        client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
        %s
      }
      """;
  private static final int MAX_POLLS = 1500;

  final Http front;

  private final Path folder;
  private final Map<String, Http> ports;
  private @Nullable Process process;

  /** Takes the servers behind the proxy, by their ports in the manual. Its own is 8000 there. */
  RealProxy(Path folder, Map<String, Http> behind) throws IOException {
    this.folder = folder;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      front = new Http("http://127.0.0.1:" + free.getLocalPort());
    }
    ports = new HashMap<>(behind);
    ports.put("8000", front);
  }

  /** Returns what a page has in the first block that starts so, from its language on. */
  static String shown(String page, String start) throws IOException {
    String text = Files.readString(Shell.ROOT.resolve("docs").resolve(page));
    assertThat(text).contains("```" + start);
    int from = text.indexOf('\n', text.indexOf("```" + start)) + 1;
    return text.substring(from, text.indexOf("```", from));
  }

  void configure(String file, String text) throws IOException {
    Files.writeString(
        folder.resolve(file),
        Pattern.compile(":(\\d{4})\\b")
            .matcher(text)
            .replaceAll(port -> ":" + ports.get(port.group(1)).base().getPort()));
  }

  void startNginx(String page) throws IOException, InterruptedException {
    configure("nginx.conf", NGINX_MAIN.formatted(shown(page, "nginx")));
    start("/usr/sbin/nginx", "-p", folder + "/", "-c", "nginx.conf", "-e", "stderr");
  }

  /** Returns once Gatehouse answers through the proxy. */
  void start(String... command) throws IOException, InterruptedException {
    Path log = folder.resolve("proxy.log");
    process =
        new Shell(folder)
            .prepare(List.of(command))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    for (int polls = 0; !passesLoginsOn(); polls++) {
      assertThat(process.waitFor(20, TimeUnit.MILLISECONDS) || polls == MAX_POLLS)
          .as(() -> contentOf(log.toFile()))
          .isFalse();
    }
  }

  /** Puts a body with curl, which waits for 100 Continue. Returns the reply, headers included. */
  String upload(Http.Request signed, String body) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("-i", "-X", "PUT", "--data-binary", body));
    signed.headers().forEach((name, value) -> command.addAll(List.of("-H", name + ": " + value)));
    command.add(front.base() + signed.path());
    return curl(command.toArray(String[]::new));
  }

  String curl(String... arguments) throws IOException, InterruptedException {
    Stream<String> command = Stream.concat(Stream.of("curl", "-sS"), Stream.of(arguments));
    return new Shell(folder).run(command.toArray(String[]::new)).succeeded();
  }

  private boolean passesLoginsOn() {
    try {
      return front.get("/auth/v1.0").send().status() == 401;
    } catch (UncheckedIOException notListening) {
      return false;
    }
  }

  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }
}
