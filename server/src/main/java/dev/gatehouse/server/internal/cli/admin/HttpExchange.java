package dev.gatehouse.server.internal.cli.admin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.io.DefaultBHttpClientConnection;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.apache.hc.core5.http.message.MessageSupport;
import org.apache.hc.core5.io.Closer;

/**
 * One request and its reply, on a connection of their own. The JDK's clients cannot send UTF-8 in a
 * header, and a pooling client takes longer to start than a command to run. Nothing is sent twice,
 * and no redirect is followed, which would carry the admin's password to wherever it points.
 */
final class HttpExchange implements AutoCloseable {
  private static final int CONNECT_TIMEOUT_MILLIS = 15_000;
  private static final int TIMEOUT_MILLIS = 120_000;

  private final Socket socket;
  private final ClassicHttpResponse response;

  private HttpExchange(Socket socket, ClassicHttpResponse response) {
    this.socket = socket;
    this.response = response;
  }

  /** Returns once the reply's headers are in. Each character of a header is sent as one byte. */
  static HttpExchange send(String method, URI url, Map<String, String> headers, byte[] body)
      throws IOException {
    boolean secure = url.getScheme().equals("https");
    int port = url.getPort() >= 0 ? url.getPort() : secure ? 443 : 80;
    ClassicHttpRequest request = request(method, url, headers, body);
    Socket socket = connect(url.getHost(), port);
    try {
      socket.setSoTimeout(TIMEOUT_MILLIS);
      socket.setTcpNoDelay(true);
      DefaultBHttpClientConnection connection =
          new DefaultBHttpClientConnection(
              Http1Config.DEFAULT, ISO_8859_1.newDecoder(), ISO_8859_1.newEncoder());
      connection.bind(secure ? startTls(socket, url.getHost(), port) : socket);
      write(request, connection, socket);
      return new HttpExchange(socket, read(method, connection));
    } catch (HttpException e) {
      socket.close();
      throw new ProtocolException("The reply is not HTTP");
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private static ClassicHttpRequest request(
      String method, URI url, Map<String, String> headers, byte[] body) {
    ClassicHttpRequest request =
        new BasicClassicHttpRequest(method, URI.create(url.toASCIIString()));
    request.setHeader("Host", url.getRawAuthority());
    request.setHeader("User-Agent", "gatehouse");
    headers.forEach(request::setHeader);
    if (body.length > 0 || method.equals("PUT") || method.equals("POST")) {
      request.setHeader("Content-Length", body.length);
      request.setEntity(new ByteArrayEntity(body, null));
    }
    return request;
  }

  /** Tries each of the host's addresses, since a server may listen on IPv4 or IPv6 alone. */
  private static Socket connect(String host, int port) throws IOException {
    IOException failure = new ConnectException();
    for (InetAddress address : InetAddress.getAllByName(host)) {
      Socket socket = new Socket(Proxy.NO_PROXY);
      try {
        socket.connect(new InetSocketAddress(address, port), CONNECT_TIMEOUT_MILLIS);
        return socket;
      } catch (IOException e) {
        socket.close();
        failure = e;
      }
    }
    throw failure;
  }

  private static Socket startTls(Socket plain, String host, int port) throws IOException {
    SSLSocketFactory factory = (SSLSocketFactory) SSLSocketFactory.getDefault();
    SSLSocket socket = (SSLSocket) factory.createSocket(plain, host, port, true);
    SSLParameters parameters = socket.getSSLParameters();
    // Without this, any host's certificate would do.
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    return socket;
  }

  private static void write(
      ClassicHttpRequest request, DefaultBHttpClientConnection connection, Socket socket)
      throws IOException, HttpException {
    // A socket's own timeout is only for reading.
    Timer timeout = new Timer(true);
    timeout.schedule(
        new TimerTask() {
          @Override
          public void run() {
            Closer.closeQuietly(socket);
          }
        },
        TIMEOUT_MILLIS);
    try {
      connection.sendRequestHeader(request);
      connection.sendRequestEntity(request);
      connection.flush();
    } catch (SocketException e) {
      // A server that refuses a body need not read it all. Its reply says why, or reading fails
      // too.
    } finally {
      timeout.cancel();
    }
  }

  private static ClassicHttpResponse read(String method, DefaultBHttpClientConnection connection)
      throws IOException, HttpException {
    ClassicHttpResponse response;
    do {
      response = connection.receiveResponseHeader();
    } while (response.getCode() < 200);
    if (MessageSupport.canResponseHaveBody(method, response)) {
      connection.receiveResponseEntity(response);
    }
    return response;
  }

  int status() {
    return response.getCode();
  }

  Optional<String> header(String name) {
    return Optional.ofNullable(response.getFirstHeader(name)).map(Header::getValue);
  }

  /** Reading it fails if it breaks off. */
  InputStream body() throws IOException {
    HttpEntity entity = response.getEntity();
    return entity == null ? InputStream.nullInputStream() : entity.getContent();
  }

  @Override
  public void close() {
    Closer.closeQuietly(socket);
  }
}
