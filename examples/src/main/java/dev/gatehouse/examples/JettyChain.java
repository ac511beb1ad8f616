package dev.gatehouse.examples;

import dev.gatehouse.Access;
import dev.gatehouse.Acls;
import dev.gatehouse.AuthFilter;
import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.Settings;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;

/**
 * The filter in an embedded Jetty, in front of a servlet that holds ACLs and asks for decisions.
 */
public final class JettyChain {
  private JettyChain() {}

  /** Takes its secrets from {@code GATEHOUSE_SUPER_ADMIN_KEY} and {@code GATEHOUSE_SECRET_KEY}. */
  public static void main(String[] arguments) throws Exception {
    start(8080, Settings.builder().store("file:gatehouse-data/store")).join();
  }

  static Server start(int port, Settings.Builder settings) throws Exception {
    Filter auth = new AuthFilter(settings.authorization(Settings.Authorization.DELEGATE).build());
    ServletContextHandler context = new ServletContextHandler("/");
    context.addFilter(auth, "/*", EnumSet.allOf(DispatcherType.class));
    context.addServlet(new Shelves(), "/v1/*");

    Server server = UnpooledJetty.onLoopback(port);
    server.setHandler(context);
    server.start();
    return server;
  }

  /** Lets a group read any container that is called {@code shared-with-<group>}. */
  private static final class Shelves extends HttpServlet {
    private static final String SHARED = "shared-with-";

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      Access access = Access.of(request);
      String container = access.resource().map(Resource::container).orElse("");
      Acls acls =
          container.startsWith(SHARED)
              ? Acls.NONE.withRead(container.substring(SHARED.length()))
              : Acls.NONE;
      if (access.authorize(acls) instanceof Decision.Denied denied) {
        denied.send(response);
        return;
      }
      response.setContentType("text/plain; charset=utf-8");
      response.getWriter().print("This is " + container + "\n");
    }
  }
}
