package dev.gatehouse.server.deployment;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.EnumSet;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;

/** The application that LibraryJarsIT compiles and runs on the module path. */
public final class ModularApplication {
  private ModularApplication() {}

  public static void main(String[] arguments) throws Exception {
    ServletContextHandler context = new ServletContextHandler("/");
    context.addFilter(
        new AuthFilter(Settings.builder().store("file:store").build()),
        "/*",
        EnumSet.of(DispatcherType.REQUEST));
    context.addServlet(new Hello(), "/hello");

    Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    server.setHandler(context);
    server.start();
    System.out.println("listening on http://127.0.0.1:" + server.getURI().getPort());
  }

  private static final class Hello extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.getWriter().print(request.getRemoteUser());
    }
  }
}
