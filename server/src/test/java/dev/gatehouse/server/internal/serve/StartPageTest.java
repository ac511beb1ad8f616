package dev.gatehouse.server.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.InProcessServer;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StartPageTest {
  private static final String NAVIGATION = "Sec-Fetch-Mode: navigate\r\n";

  @Test
  void onlyAPersonAtTheBareAddressIsSentToTheAdminPage(@TempDir Path folder) throws IOException {
    try (InProcessServer server =
        new InProcessServer(folder, Map.of("storage_domain", "s3.test"))) {
      URI base = server.http().base();

      assertThat(get(base, "/", "s3.test", NAVIGATION))
          .startsWith("HTTP/1.1 303")
          .contains("Location: /auth/\r\n");
      assertThat(get(base, "/auth/", "s3.test", NAVIGATION)).contains("<title>Gatehouse");
      assertThat(get(base, "/", "s3.test", "")).contains("<Error>");
      assertThat(get(base, "/?x-id=ListBuckets", "s3.test", NAVIGATION)).contains("<Error>");
      assertThat(get(base, "/", "photos.s3.test:80", NAVIGATION)).contains("<Error>");
    }
  }

  /** Java's client lets nobody set {@code Host}. */
  private static String get(URI server, String target, String host, String headers)
      throws IOException {
    try (Socket socket = new Socket(server.getHost(), server.getPort())) {
      String request =
          "GET %s HTTP/1.1\r\nHost: %s\r\n%sConnection: close\r\n\r\n"
              .formatted(target, host, headers);
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
