import java.net.InetSocketAddress;
import org.eclipse.jetty.ee11.webapp.WebAppContext;
import org.eclipse.jetty.server.Server;

/** Runs a war on a free loopback port. */
final class JettyEe11 {
  public static void main(String[] arguments) throws Exception {
    WebAppContext application = new WebAppContext(arguments[0], "/");
    application.setThrowUnavailableOnStartupException(true);
    Server server = new Server(new InetSocketAddress("127.0.0.1", 0));
    server.setHandler(application);
    server.setStopAtShutdown(true);
    server.start();
    server.join();
  }
}
