package dev.gatehouse.server.internal.cli.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.internal.cli.common.CommandException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.net.ssl.SSLException;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** Calls the admin API, and words each failure. */
public final class AdminClient implements AutoCloseable {
  private static final int MAX_CAUSE_BYTES = 500;
  private static final String CHECK_URL = " Check the names, and that -A is the server's auth URL.";

  /** Reads the body of a successful reply as it arrives. */
  public interface BodyReader {
    void read(InputStream body) throws IOException;
  }

  private final Set<HttpExchange> unfinished = new HashSet<>();
  private final String task;
  private final URI base;
  private final Map<String, String> credentials;

  AdminClient(String task, URI base, Map<String, String> credentials) {
    this.task = task;
    this.base = base;
    this.credentials = credentials;
  }

  public Call call(String method, AdminPath route) {
    Call call = new Call(method, URI.create(base + route.path()));
    credentials.forEach(call::header);
    return call;
  }

  @Override
  public void close() {
    unfinished.forEach(HttpExchange::close);
  }

  /** A request under construction. */
  public final class Call {
    private final String method;
    private final URI url;
    private final Map<String, String> headers = new LinkedHashMap<>();
    private byte[] content = {};
    private @Nullable HttpExchange succeeded;

    private Call(String method, URI url) {
      this.method = method;
      this.url = url;
    }

    /** Sets a header, unless the value is empty. */
    public Call header(String name, String value) {
      if (!value.isEmpty()) {
        headers.put(name, Text.toHeader(value));
      }
      return this;
    }

    public Call body(JsonNode json) {
      return body("application/json", Json.bytes(json));
    }

    public Call body(String contentType, byte[] bytes) {
      content = bytes;
      return header("Content-Type", contentType);
    }

    /** Sends the request, and fails the command unless it succeeds. */
    public void send() {
      stream(InputStream::readAllBytes);
    }

    /** Returns a header of the reply, once the request has succeeded. */
    public Optional<String> replyHeader(String name) {
      return Optional.ofNullable(succeeded).flatMap(reply -> reply.header(name));
    }

    /** Like {@link #send}, but returns false for a 404. */
    public boolean sendIfFound() {
      HttpExchange response = await();
      if (response.status() == HttpStatus.NOT_FOUND_404) {
        return false;
      }
      finish(response, InputStream::readAllBytes);
      return true;
    }

    /** Like {@link #send}, for a reply that is a small JSON object. */
    public JsonNode json() {
      return parse(await());
    }

    /** Like {@link #json}, but returns nothing if what is asked for is missing or damaged. */
    public Optional<JsonNode> jsonIfReadable() {
      HttpExchange response = await();
      if (response.status() == HttpStatus.NOT_FOUND_404
          || response.status() == HttpStatus.INTERNAL_SERVER_ERROR_500) {
        return Optional.empty();
      }
      return Optional.of(parse(response));
    }

    /** Like {@link #send}, for a reply of any size. */
    public void stream(BodyReader reader) {
      finish(await(), reader);
    }

    private JsonNode parse(HttpExchange response) {
      ObjectNode reply = Json.object();
      finish(response, body -> reply.setAll(Json.parseObject(body.readAllBytes())));
      return reply;
    }

    private HttpExchange await() {
      try {
        HttpExchange exchange = HttpExchange.send(method, url, headers, content);
        unfinished.add(exchange);
        return exchange;
      } catch (IOException e) {
        throw unreachable(e);
      }
    }

    private void finish(HttpExchange response, BodyReader reader) {
      unfinished.remove(response);
      try (response) {
        if (!HttpStatus.isSuccess(response.status())) {
          throw refused(response, response.body());
        }
        succeeded = response;
        reader.read(response.body());
      } catch (IOException | IllegalArgumentException e) {
        throw failure("the reply from " + base + " broke off or is not the admin API's. Check -A.");
      }
    }
  }

  private CommandException refused(HttpExchange response, InputStream body) throws IOException {
    int status = response.status();
    String cause = new String(body.readNBytes(MAX_CAUSE_BYTES), UTF_8).strip();
    String type = response.header("Content-Type").orElse("");
    boolean explained = type.startsWith("text/plain") && !cause.isEmpty();
    // Outside the auth URL it is the S3 API that refuses, whatever the password.
    String advice =
        type.startsWith("application/xml") ? CHECK_URL : adviceFor(status, explained, cause);
    String reason = explained ? " " + cause.replaceFirst("\\.$", "") + "." : "";
    return failure(status + " " + HttpStatus.getMessage(status) + "." + reason + advice);
  }

  private static String adviceFor(int status, boolean explained, String cause) {
    if (cause.contains(SecondProof.HEADER)) {
      return " Pass the code with --admin-code.";
    }
    return switch (status) {
      case 401 -> " Check -A, -U and the password.";
      case 403 -> " Check -U, and the password from -K or " + AdminCommand.KEY_VARIABLE + ".";
      case 500, 503 -> " See the server's log, then try again.";
      default -> explained ? "" : CHECK_URL;
    };
  }

  private CommandException unreachable(IOException cause) {
    if (cause instanceof ConnectException || cause instanceof UnknownHostException) {
      return failure("nothing answers at " + base + ". Start 'gatehouse serve', or pass -A.");
    }
    // Other messages may quote what was sent, and so perhaps a token.
    String kind =
        cause instanceof SSLException ? cause.getMessage() : cause.getClass().getSimpleName();
    return failure("no reply came from " + base + " (" + kind + "). Check -A and the server.");
  }

  private CommandException failure(String detail) {
    return new CommandException(task + " failed: " + detail);
  }
}
