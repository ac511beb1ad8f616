package dev.gatehouse.examples;

import dev.gatehouse.Identity;
import dev.gatehouse.Settings;
import dev.gatehouse.jetty.GatehouseHandler;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;

/** An application of Jetty's core handlers, with no servlets. */
public final class JettyHandlers {
  private JettyHandlers() {}

  /** Takes its secrets from {@code GATEHOUSE_SUPER_ADMIN_KEY} and {@code GATEHOUSE_SECRET_KEY}. */
  public static void main(String[] arguments) throws Exception {
    start(8080, Settings.builder().store("file:gatehouse-data/store").build()).join();
  }

  static Server start(int port, Settings settings) throws Exception {
    Server server = UnpooledJetty.onLoopback(port);
    server.setHandler(new GatehouseHandler(settings, new Hello()));
    server.start();
    return server;
  }

  private static final class Hello extends Handler.Abstract {
    @Override
    public boolean handle(Request request, Response response, Callback callback) {
      Identity caller = GatehouseHandler.access(request).identity().orElseThrow();
      response.getHeaders().put(HttpHeader.CONTENT_TYPE, "text/plain; charset=utf-8");
      Content.Sink.write(response, true, "Hello, " + caller.getName() + "\n", callback);
      return true;
    }
  }
}
