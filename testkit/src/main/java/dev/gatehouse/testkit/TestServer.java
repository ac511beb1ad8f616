package dev.gatehouse.testkit;

import java.util.function.Consumer;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.component.LifeCycle;

/**
 * Jetty on a free loopback port. It lets every odd path through, so that the filter must judge it.
 */
public final class TestServer implements AutoCloseable {
  /** With a pool, one test's malformed request could reach into another's connection. */
  private final Server server = new Server(null, null, ByteBufferPool.NON_POOLING);

  private final Http http;

  public TestServer(String contextPath, Consumer<ServletContextHandler> setUp) {
    this(contextPath, http -> {}, setUp);
  }

  public TestServer(
      String contextPath,
      Consumer<HttpConfiguration> configure,
      Consumer<ServletContextHandler> setUp) {
    HttpConfiguration lenient = new HttpConfiguration();
    lenient.setUriCompliance(UriCompliance.UNSAFE);
    lenient.setUseInputDirectByteBuffers(false);
    lenient.setUseOutputDirectByteBuffers(false);
    configure.accept(lenient);
    ServerConnector connector =
        new ServerConnector(server, 1, 1, new HttpConnectionFactory(lenient));
    connector.setHost("127.0.0.1");
    server.addConnector(connector);
    ServletContextHandler context =
        new ServletContextHandler(contextPath.isEmpty() ? "/" : contextPath);
    context.getServletHandler().setDecodeAmbiguousURIs(true);
    setUp.accept(context);
    server.setHandler(context);
    try {
      LifeCycle.start(server);
    } catch (RuntimeException e) {
      LifeCycle.stop(server);
      throw e;
    }
    http = new Http("http://127.0.0.1:" + connector.getLocalPort() + contextPath);
  }

  public Http http() {
    return http;
  }

  @Override
  public void close() {
    LifeCycle.stop(server);
  }
}
