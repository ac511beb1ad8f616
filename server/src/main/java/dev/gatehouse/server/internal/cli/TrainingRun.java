package dev.gatehouse.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.server.internal.cli.admin.AdminCommand;
import dev.gatehouse.server.internal.cli.common.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;

/**
 * Loads the classes that admin commands need, for {@code bin/gatehouse} to archive. The commands
 * call a stand-in in this process, so they see no secret and change nothing.
 */
public final class TrainingRun {
  private static final List<String> COMMANDS =
      List.of("add-user acme alice password", "set-account-service acme a b c", "list --json");

  private TrainingRun() {}

  public static void main(String[] arguments) throws IOException {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    HttpServer standIn = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
    standIn.createContext("/", TrainingRun::answer);
    standIn.start();
    try {
      String url = "http://127.0.0.1:" + standIn.getAddress().getPort();
      COMMANDS.forEach(command -> run(command + " -A " + url));
      run("help");
    } finally {
      standIn.stop(0);
    }
  }

  private static void run(String command) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Map<String, String> environment = Map.of(AdminCommand.KEY_VARIABLE, "none");
    if (Cli.run(environment, Terminal.ofProcess(), nowhere, nowhere, command.split(" ")) != 0) {
      throw new IllegalStateException(command + " failed");
    }
  }

  private static void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = "{\"rank\": \"user\", \"accounts\": []}".getBytes(UTF_8);
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
