package dev.gatehouse.server.internal.cli.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The client before a server that sends exactly what a test says. */
class AdminClientTest {
  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final AdminClient client =
      new AdminClient(
          "It",
          URI.create("http://127.0.0.1:" + server.getLocalPort() + "/auth/"),
          Map.of("X-Auth-Admin-Key", "€日本"));

  AdminClientTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    client.close();
    server.close();
  }

  /** Answers once, without reading a body, and gives the request's head. A bar ends a line. */
  private CompletableFuture<List<String>> answer(String reply) {
    return CompletableFuture.supplyAsync(
        () -> {
          try (Socket socket = server.accept()) {
            List<String> head =
                new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty())
                    .toList();
            socket.getOutputStream().write(reply.replace("|", "\r\n").getBytes(UTF_8));
            return head;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  @Test
  void headersGoAsUtf8AndAnInterimReplyIsSkipped() {
    CompletableFuture<List<String>> head = answer("HTTP/1.1 103 Hints||HTTP/1.1 204 No Content||");
    client.call("PUT", AdminPath.account("é")).send();
    assertThat(head.join())
        .startsWith("PUT /auth/v2/%C3%A9 HTTP/1.1")
        .contains("X-Auth-Admin-Key: €日本", "Content-Length: 0");
  }

  @ParameterizedTest
  @CsvSource({
    "HTTP/1.1 200 OK|Content-Length: 9||{}, broke off",
    "HTTP/1.1 200 OK|Transfer-Encoding: chunked||2|{}|, broke off",
    "HTTP/1.1 307 Moved|Location: /elsewhere|Content-Length: 0||, 307 Temporary Redirect",
    "SSH-2.0-OpenSSH|, no reply came",
    "'', no reply came"
  })
  void whatIsNotAWholeSuccessFails(String reply, String cause) {
    CompletableFuture<List<String>> head = answer(reply);
    assertThatThrownBy(client.call("GET", AdminPath.ROOT)::send).hasMessageContaining(cause);
    assertThat(head.join()).isNotEmpty();
  }

  @Test
  void aRefusalThatComesBeforeTheBodyIsReadIsShown() {
    CompletableFuture<List<String>> head =
        answer("HTTP/1.1 413 No|Content-Type: text/plain|Content-Length: 7||Too big");
    AdminClient.Call call =
        client.call("POST", AdminPath.ROOT).body("text/csv", new byte[16 << 20]);
    assertThatThrownBy(call::send).hasMessageContainingAll("413", "Too big");
    assertThat(head.join()).contains("Content-Length: " + (16 << 20));
  }
}
