package dev.gatehouse.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.scan.StandardJarScanner;
import org.eclipse.jetty.ee10.webapp.WebAppContext;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WebXmlTest {
  @TempDir Path folder;
  private Path application;

  @BeforeEach
  void deployTheExampleWithItsOwnSettingsFile() throws IOException {
    Path settings =
        Files.writeString(
            folder.resolve("gatehouse.conf"),
            "store = file:" + folder.resolve("store") + "\nsuper_admin_key = " + Admin.KEY);
    String webXml = Files.readString(Path.of("src/main/webapp/WEB-INF/web.xml"));
    application = folder.resolve("hello");
    Files.writeString(
        Files.createDirectories(application.resolve("WEB-INF")).resolve("web.xml"),
        webXml.replace("/etc/gatehouse.conf", settings.toString()));
  }

  @Test
  void itRunsOnJetty() throws Exception {
    Server jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    WebAppContext context = new WebAppContext(application.toString(), "/hello");
    // Both containers' WebSocket jars are on this class path.
    context.setAttribute("org.eclipse.jetty.containerInitializerExclusionPattern", ".*tomcat.*");
    context.setThrowUnavailableOnStartupException(true);
    jetty.setHandler(context);
    jetty.start();
    try {
      useIt(jetty.getURI().getPort());
    } finally {
      jetty.stop();
    }
  }

  @Test
  void itRunsOnTomcat() throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(folder.resolve("tomcat").toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.setAddDefaultWebXmlToWebapp(false);
    Context context = tomcat.addWebapp("/hello", application.toString());
    context.setContainerSciFilter("jetty");
    // It would deploy the other tests' annotated classes.
    ((StandardJarScanner) context.getJarScanner()).setScanClassPath(false);
    tomcat.start();
    try {
      useIt(tomcat.getConnector().getLocalPort());
    } finally {
      tomcat.stop();
      tomcat.destroy();
    }
  }

  private static void useIt(int port) {
    Http http = new Http("http://127.0.0.1:" + port + "/hello");
    String boss = new Admin(http).addUser("acme", "boss", true);
    String zoe = new Admin(http).addUser("acme", "zoë", false);

    assertThat(http.get("/public/page").send().text()).isEqualTo("Hello, stranger\n");
    assertThat(http.get("/page").token(zoe).send().text()).isEqualTo("Hello, acme:zoë\n");
    assertThat(http.get("/admin/page").token(boss).send().text()).isEqualTo("Hello, acme:boss\n");
    assertThat(http.get("/v1/AUTH_acme/c/o").token(boss).send().text())
        .isEqualTo("Hello, acme:boss\n");
    assertThat(http.login("acme:boss", "pw").send().header("X-Storage-Url"))
        .isEqualTo(http.base() + "/v1/AUTH_acme");
    assertThat(http.get("/auth/v2/.token/" + zoe).send().header("X-Auth-Groups"))
        .isEqualTo("acme:zoë,acme");

    assertThat(http.get("/page").send().expect(401).text()).doesNotContain("Hello");
    for (String path : List.of("/admin/page", "/v1/AUTH_acme/c/o")) {
      assertThat(http.get(path).token(zoe).send().expect(403).text()).doesNotContain("Hello");
    }
    for (String path :
        List.of(
            "/public/..;/admin/page", "/public/../admin/page", "/admin;x/page", "//admin/page")) {
      assertThat(http.get(path).token(zoe).send().expect(400).text()).doesNotContain("Hello");
    }
  }
}
