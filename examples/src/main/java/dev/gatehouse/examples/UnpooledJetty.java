package dev.gatehouse.examples;

import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/**
 * A Jetty that shares no buffer between connections. With its pool, Jetty 12.1 can put the bytes of
 * a malformed request in front of another client's request.
 */
final class UnpooledJetty {
  private UnpooledJetty() {}

  static Server onLoopback(int port) {
    Server server = new Server(null, null, ByteBufferPool.NON_POOLING);
    HttpConfiguration http = new HttpConfiguration();
    // Without a pool, direct buffers would pile up until a collection.
    http.setUseInputDirectByteBuffers(false);
    http.setUseOutputDirectByteBuffers(false);
    ServerConnector connector = new ServerConnector(server, new HttpConnectionFactory(http));
    connector.setHost("127.0.0.1");
    connector.setPort(port);
    server.addConnector(connector);
    return server;
  }
}
