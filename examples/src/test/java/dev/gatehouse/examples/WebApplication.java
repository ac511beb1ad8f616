package dev.gatehouse.examples;

import dev.gatehouse.testkit.Http;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.scan.StandardJarScanner;
import org.apache.tomcat.websocket.server.WsSci;
import org.eclipse.jetty.ee10.webapp.WebAppContext;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.component.LifeCycle;

/** A running {@code web.xml} application: the README's filter, and whatever a test adds. */
record WebApplication(Http http, Runnable stop) implements AutoCloseable {
  enum Container {
    JETTY,
    TOMCAT
  }

  private static final String WEB_XML =
      """
      <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
        <filter>
          <filter-name>gatehouse</filter-name>
          <filter-class>dev.gatehouse.AuthFilter</filter-class>
          <async-supported>true</async-supported>
          <init-param><param-name>config_file</param-name><param-value>%s</param-value></init-param>
        </filter>
        <filter-mapping>
          <filter-name>gatehouse</filter-name>
          <url-pattern>/*</url-pattern>
        </filter-mapping>
        %s
      </web-app>
      """;

  static WebApplication start(Container container, Path folder, String moreXml) throws Exception {
    Path application = folder.resolve("application");
    Path inside = Files.createDirectories(application.resolve("WEB-INF"));
    Path settings =
        Files.writeString(
            folder.resolve("gatehouse.conf"),
            "store = file:%s\nsuper_admin_key = %s\nauth_type = sha512"
                .formatted(folder.resolve("store"), Admin.KEY));
    Files.writeString(inside.resolve("web.xml"), WEB_XML.formatted(settings, moreXml));
    return container == Container.JETTY ? onJetty(application) : onTomcat(application);
  }

  static String servlet(Class<?> type, String pattern, String moreXml) {
    return """
    <servlet><servlet-name>%1$s</servlet-name><servlet-class>%1$s</servlet-class>%3$s</servlet>
    <servlet-mapping><servlet-name>%1$s</servlet-name><url-pattern>%2$s</url-pattern></servlet-mapping>
    """
        .formatted(type.getName(), pattern, moreXml);
  }

  private static WebApplication onJetty(Path application) throws Exception {
    Server jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    WebAppContext context = new WebAppContext(application.toString(), "/");
    context.setParentLoaderPriority(true);
    context.setAttribute(
        "org.eclipse.jetty.containerInitializerExclusionPattern", ".*(tomcat|jersey).*");
    context.setThrowUnavailableOnStartupException(true);
    jetty.setHandler(context);
    jetty.start();
    return new WebApplication(at(jetty.getURI().getPort()), () -> LifeCycle.stop(jetty));
  }

  private static WebApplication onTomcat(Path application) throws LifecycleException {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(application.resolveSibling("tomcat").toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.setAddDefaultWebXmlToWebapp(false);
    Context context = tomcat.addWebapp("", application.toString());
    // Both containers' WebSocket jars are on this class path.
    context.setContainerSciFilter(".");
    ((StandardJarScanner) context.getJarScanner()).setScanClassPath(false);
    context.addServletContainerInitializer(new WsSci(), null);
    tomcat.start();
    return new WebApplication(at(tomcat.getConnector().getLocalPort()), () -> destroy(tomcat));
  }

  private static void destroy(Tomcat tomcat) {
    try {
      tomcat.stop();
      tomcat.destroy();
    } catch (LifecycleException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Http at(int port) {
    return new Http("http://127.0.0.1:" + port);
  }

  @Override
  public void close() {
    stop.run();
  }
}
