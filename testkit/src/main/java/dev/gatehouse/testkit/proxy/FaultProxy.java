package dev.gatehouse.testkit.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/** Stands between a store and its loopback server, records each request, and spoils chosen ones. */
public final class FaultProxy implements AutoCloseable {
  /** Deals with one request, whose head has been read. */
  public interface Fault {
    void handle(Exchange exchange) throws IOException, InterruptedException;
  }

  /** Neither reads nor answers. */
  public static final Fault STALL = Exchange::stall;

  /** Lets the server do the work, and hangs up in place of its answer. */
  public static final Fault LOSE_ANSWER = exchange -> readHead(exchange.forward());

  public static final Fault PASS = exchange -> exchange.forward().transferTo(exchange.toClient());

  private record Rule(Pattern request, AtomicInteger remaining, Fault fault) {}

  private final int serverPort;
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Rule> rules = new CopyOnWriteArrayList<>();
  private final List<String> heads = new CopyOnWriteArrayList<>();

  public FaultProxy(String serverUrl) throws IOException {
    serverPort = URI.create(serverUrl).getPort();
    threads.execute(this::accept);
  }

  /** Answers in the server's place. */
  public static Fault answer(int status) {
    return answer(status, "");
  }

  public static Fault answer(int status, String body) {
    return exchange -> {
      String head = "HTTP/1.1 %d X\r\nContent-Length: %d\r\nConnection: close\r\n\r\n%s";
      exchange.toClient().write(head.formatted(status, body.length(), body).getBytes(ISO_8859_1));
      exchange.fromClient.transferTo(OutputStream.nullOutputStream());
    };
  }

  /**
   * Passes on the answer's head and {@code count} bytes of its body, and then does {@code next}.
   */
  public static Fault afterBytes(int count, Fault next) {
    return exchange -> {
      InputStream answer = exchange.forward();
      exchange.toClient().write(readHead(answer).getBytes(ISO_8859_1));
      exchange.toClient().write(answer.readNBytes(count));
      next.handle(exchange);
    };
  }

  /** Passes the request on with its head changed. */
  public static Fault rewrite(String regex, String replacement) {
    return exchange -> {
      exchange.head = exchange.head.replaceFirst(regex, replacement);
      PASS.handle(exchange);
    };
  }

  public String url() {
    return "http://127.0.0.1:" + listener.getLocalPort();
  }

  /** Spoils the next {@code times} requests in whose head {@code regex} is found. */
  public void inject(String regex, int times, Fault fault) {
    rules.add(new Rule(Pattern.compile(regex), new AtomicInteger(times), fault));
  }

  /** Drops all faults and forgets all requests. */
  public void reset() {
    rules.clear();
    heads.clear();
  }

  public List<String> requests(String regex) {
    return heads.stream().filter(Pattern.compile(regex).asPredicate()).toList();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }

  private void accept() {
    try {
      while (true) {
        Socket client = listener.accept();
        threads.execute(() -> serve(client));
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void serve(Socket client) {
    try (client;
        Socket server = new Socket()) {
      Exchange exchange = new Exchange(client, server);
      heads.add(exchange.head);
      rules.stream()
          .filter(rule -> rule.request().matcher(exchange.head).find())
          .filter(rule -> rule.remaining().getAndDecrement() > 0)
          .map(Rule::fault)
          .findFirst()
          .orElse(PASS)
          .handle(exchange);
    } catch (IOException | InterruptedException ended) {
      // One side hung up, or the test is over.
    }
  }

  /** Reads a message's head, and passes over a 100 Continue. */
  private static String readHead(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
      int next = in.read();
      if (next < 0) {
        throw new IOException("The head is incomplete");
      }
      head.append((char) next);
    }
    return head.toString().startsWith("HTTP/1.1 100") ? readHead(in) : head.toString();
  }

  /** One request, on a connection of its own. */
  public final class Exchange {
    private final Socket client;
    private final Socket server;
    private final InputStream fromClient;
    private String head;

    private Exchange(Socket client, Socket server) throws IOException {
      this.client = client;
      this.server = server;
      fromClient = new BufferedInputStream(client.getInputStream());
      head = readHead(fromClient);
    }

    public String target() {
      return head.split(" ", 3)[1];
    }

    public OutputStream toClient() throws IOException {
      return client.getOutputStream();
    }

    private void stall() throws InterruptedException {
      new CountDownLatch(1).await();
    }

    /** Sends the request to the server, and returns the answer. */
    private InputStream forward() throws IOException {
      server.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), serverPort));
      String closing =
          head.replaceAll("(?im)^connection:.*\r\n", "")
              .replaceFirst("\r\n", "\r\nConnection: close\r\n");
      server.getOutputStream().write(closing.getBytes(ISO_8859_1));
      threads.execute(this::forwardBody);
      return server.getInputStream();
    }

    private void forwardBody() {
      try (server) {
        fromClient.transferTo(server.getOutputStream());
      } catch (IOException ended) {
        // One side hung up.
      }
    }
  }
}
