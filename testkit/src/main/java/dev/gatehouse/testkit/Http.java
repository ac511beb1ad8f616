package dev.gatehouse.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.http.HttpTester;

/** An HTTP client that sends paths exactly as given and headers as UTF-8, as curl does. */
public record Http(URI base) {
  public Http(String base) {
    this(URI.create(base));
  }

  public Request get(String path) {
    return request("GET", path);
  }

  public Request put(String path) {
    return request("PUT", path);
  }

  public Request post(String path) {
    return request("POST", path);
  }

  public Request delete(String path) {
    return request("DELETE", path);
  }

  public Request request(String method, String path) {
    return new Request(base, method, path);
  }

  public Request login(String user, String key) {
    return get("/auth/v1.0").header("X-Auth-User", user).header("X-Auth-Key", key);
  }

  /** Logs in, and returns the token. */
  public String token(String user, String key) {
    return login(user, key).send().expect(200).header("X-Auth-Token");
  }

  /** A request under construction. */
  public static final class Request {
    private final URI base;
    private final String method;
    private String path;
    private final Map<String, String> headers = new LinkedHashMap<>();
    private byte[] body = {};

    private Request(URI base, String method, String path) {
      this.base = base;
      this.method = method;
      this.path = path;
      header("Host", base.getAuthority()).header("Connection", "close");
    }

    public String path() {
      return path;
    }

    public Request header(String name, String value) {
      headers.put(name, value);
      return this;
    }

    /** Puts a prefix before the path, as a proxy may after the request was signed. */
    public Request below(String prefix) {
      path = prefix + path;
      return this;
    }

    public Map<String, String> headers() {
      return new LinkedHashMap<>(headers);
    }

    public Request token(String token) {
      return header("X-Auth-Token", token);
    }

    public Request admin(String user, String key) {
      return header("X-Auth-Admin-User", user).header("X-Auth-Admin-Key", key);
    }

    public Request body(String text) {
      return body(text.getBytes(UTF_8));
    }

    public Request body(byte[] bytes) {
      body = bytes.clone();
      return this;
    }

    public Response send() {
      if (!headers.containsKey("Transfer-Encoding")
          && (body.length > 0 || method.startsWith("P"))) {
        headers.putIfAbsent("Content-Length", Integer.toString(body.length));
      }
      StringBuilder head =
          new StringBuilder(method + " " + base.getRawPath() + path + " HTTP/1.1\r\n");
      headers.forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
      try (Socket socket = new Socket(base.getHost(), base.getPort())) {
        socket.setSoTimeout(60_000);
        socket.setTcpNoDelay(true);
        socket.getOutputStream().write((head + "\r\n").getBytes(UTF_8));
        try {
          socket.getOutputStream().write(body);
        } catch (SocketException refusedEarly) {
          // The server may have answered and closed without reading it all.
        }
        HttpTester.Response reply =
            HttpTester.parseResponse(
                HttpTester.from(socket.getInputStream()), method.equals("HEAD"));
        if (reply == null) {
          throw new IOException("The reply to " + method + " " + path + " was cut short");
        }
        return new Response(reply);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** What the server answered. */
  public static final class Response {
    private final HttpTester.Response reply;

    private Response(HttpTester.Response reply) {
      this.reply = reply;
    }

    public int status() {
      return reply.getStatus();
    }

    /** Returns a header decoded from UTF-8, or an empty string if it is absent. */
    public String header(String name) {
      return new String(requireNonNullElse(reply.get(name), "").getBytes(ISO_8859_1), UTF_8);
    }

    public List<String> headers(String name) {
      return reply.getValuesList(name);
    }

    public byte[] bytes() {
      return requireNonNullElse(reply.getContentBytes(), new byte[0]);
    }

    public String text() {
      return new String(bytes(), UTF_8);
    }

    public JsonNode json() {
      return Vectors.parse(text());
    }

    /** Fails the test, showing the body, unless the status is the expected one. */
    public Response expect(int status) {
      if (status() != status) {
        throw new AssertionError("Expected " + status + " but got " + status() + ": " + text());
      }
      return this;
    }
  }
}
