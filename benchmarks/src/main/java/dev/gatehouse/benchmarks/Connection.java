package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A kept-alive connection on loopback, for small replies of known length. A library's client would
 * take more of the two cores than the server does.
 */
final class Connection implements Closeable {
  static final int INCOMPLETE = -1;
  private static final Pattern LENGTH = Pattern.compile("(?i)\r\ncontent-length: *([0-9]+)");

  private final SocketChannel channel;
  private final ByteBuffer reply = ByteBuffer.allocate(8192);
  private final Matcher length = LENGTH.matcher("");

  Connection(int port) throws IOException {
    channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
  }

  void watchWith(Selector selector) throws IOException {
    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, this);
  }

  /** Sends a request, waits for the reply, and throws unless that is a 200. */
  void exchange(ByteBuffer request) throws IOException {
    send(request);
    int status;
    do {
      status = receive();
    } while (status == INCOMPLETE);
    if (status != 200) {
      throw unexpected();
    }
  }

  void send(ByteBuffer request) throws IOException {
    reply.clear();
    while (request.hasRemaining()) {
      channel.write(request);
    }
  }

  /** Reads what has arrived, and returns the status once the whole reply has. */
  int receive() throws IOException {
    if (!reply.hasRemaining() || channel.read(reply) < 0) {
      throw unexpected();
    }
    String text = text();
    int headEnd = text.indexOf("\r\n\r\n");
    if (headEnd < 0) {
      return INCOMPLETE;
    }
    if (!length.reset(text).region(0, headEnd).find()) {
      throw unexpected();
    }
    return text.length() < headEnd + 4 + Integer.parseInt(length.group(1))
        ? INCOMPLETE
        : Integer.parseInt(text, "HTTP/1.1 ".length(), "HTTP/1.1 200".length(), 10);
  }

  IOException unexpected() {
    return new IOException("The server's reply is not the one expected:\n" + text());
  }

  private String text() {
    return new String(reply.array(), 0, reply.position(), ISO_8859_1);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
