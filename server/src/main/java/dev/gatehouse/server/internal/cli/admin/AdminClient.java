package dev.gatehouse.server.internal.cli.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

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
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.eclipse.jetty.client.BytesRequestContent;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.InputStreamResponseListener;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.client.Response;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.util.component.LifeCycle;

/** Calls the admin API. It uses Jetty's client, because the JDK's cannot send UTF-8 in a header. */
public final class AdminClient implements AutoCloseable {
  private static final int TIMEOUT_SECONDS = 120;
  private static final int MAX_CAUSE_BYTES = 500;

  /** Reads the body of a successful reply as it arrives. */
  public interface BodyReader {
    void read(InputStream body) throws IOException;
  }

  private final HttpClient http = new HttpClient();
  private final String task;
  private final URI base;
  private final Map<String, String> credentials;

  AdminClient(String task, URI base, Map<String, String> credentials) {
    this.task = task;
    this.base = base;
    this.credentials = credentials;
    // The default of 8 KB is less than a password may be.
    http.setMaxRequestHeadersSize(48 * 1024);
    http.setIdleTimeout(SECONDS.toMillis(TIMEOUT_SECONDS));
    // A redirect would carry the admin's password to wherever it points.
    http.setFollowRedirects(false);
    LifeCycle.start(http);
    // Jetty's own handling of a 401 would hide the server's reason.
    http.getProtocolHandlers().clear();
  }

  public Call call(String method, AdminPath route) {
    Call call = new Call(http.newRequest(URI.create(base + route.path())).method(method));
    credentials.forEach(call::header);
    return call;
  }

  @Override
  public void close() {
    LifeCycle.stop(http);
  }

  /** A request under construction. */
  public final class Call {
    private final Request request;
    private final InputStreamResponseListener listener = new InputStreamResponseListener();
    private HttpFields replyHeaders = HttpFields.EMPTY;

    private Call(Request request) {
      this.request = request;
    }

    /** Sets a header, unless the value is empty. */
    public Call header(String name, String value) {
      if (!value.isEmpty()) {
        request.headers(headers -> headers.put(name, Text.toHeader(value)));
      }
      return this;
    }

    public Call body(JsonNode json) {
      return body("application/json", Json.bytes(json));
    }

    public Call body(String contentType, byte[] bytes) {
      request.body(new BytesRequestContent(contentType, bytes));
      return this;
    }

    /** Sends the request, and fails the command unless it succeeds. */
    public void send() {
      stream(InputStream::readAllBytes);
    }

    /** Returns a header of the reply, once the request has succeeded. */
    public Optional<String> replyHeader(String name) {
      return Optional.ofNullable(replyHeaders.get(name));
    }

    /** Like {@link #send}, but returns false for a 404. */
    public boolean sendIfFound() {
      Response response = await();
      if (response.getStatus() == HttpStatus.NOT_FOUND_404) {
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
      Response response = await();
      if (response.getStatus() == HttpStatus.NOT_FOUND_404
          || response.getStatus() == HttpStatus.INTERNAL_SERVER_ERROR_500) {
        return Optional.empty();
      }
      return Optional.of(parse(response));
    }

    /** Like {@link #send}, for a reply of any size. */
    public void stream(BodyReader reader) {
      finish(await(), reader);
    }

    private JsonNode parse(Response response) {
      ObjectNode reply = Json.object();
      finish(response, body -> reply.setAll(Json.parseObject(body.readAllBytes())));
      return reply;
    }

    private Response await() {
      request.send(listener);
      try {
        return listener.get(TIMEOUT_SECONDS, SECONDS);
      } catch (ExecutionException e) {
        throw unreachable(e.getCause() == null ? e : e.getCause());
      } catch (TimeoutException e) {
        throw unreachable(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw failure("it was interrupted.");
      }
    }

    private void finish(Response response, BodyReader reader) {
      try (InputStream body = listener.getInputStream()) {
        if (!HttpStatus.isSuccess(response.getStatus())) {
          throw refused(response, body);
        }
        replyHeaders = response.getHeaders();
        reader.read(body);
      } catch (IOException | IllegalArgumentException e) {
        throw failure("the reply from " + base + " broke off or is not the admin API's. Check -A.");
      }
    }
  }

  private CommandException refused(Response response, InputStream body) throws IOException {
    int status = response.getStatus();
    String cause = new String(body.readNBytes(MAX_CAUSE_BYTES), UTF_8).strip();
    String type = String.valueOf(response.getHeaders().get("Content-Type"));
    boolean explained = type.startsWith("text/plain") && !cause.isEmpty();
    String advice = adviceFor(status, explained, cause);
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
      default -> explained ? "" : " Check the names, and that -A is the server's auth URL.";
    };
  }

  private CommandException unreachable(Throwable cause) {
    if (cause instanceof ConnectException || cause instanceof UnknownHostException) {
      return failure("nothing answers at " + base + ". Start 'gatehouse serve', or pass -A.");
    }
    // Other messages may be dumps of the connection, with the path and so perhaps a token.
    String kind =
        cause instanceof SSLException ? cause.getMessage() : cause.getClass().getSimpleName();
    return failure("no reply came from " + base + " (" + kind + "). Check -A and the server.");
  }

  private CommandException failure(String detail) {
    return new CommandException(task + " failed: " + detail);
  }
}
