package dev.gatehouse.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.FilterDef;
import org.apache.tomcat.util.descriptor.web.FilterMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tomcat dispatches below the filter's wrappers, and has its own way of reading without blocking.
 */
class SignedRequestsOnTomcatTest {
  private static final Tomcat TOMCAT = new Tomcat();
  private static final List<String> stored = new CopyOnWriteArrayList<>();
  private static Http http;
  private static S3Key key;

  @BeforeAll
  static void start(@TempDir Path folder) throws LifecycleException {
    TOMCAT.setBaseDir(folder.resolve("tomcat").toString());
    TOMCAT.setPort(0);
    TOMCAT.getConnector().setProperty("address", "127.0.0.1");
    Context context = TOMCAT.addContext("", null);
    FilterDef filter = new FilterDef();
    filter.setFilterName("auth");
    filter.setAsyncSupported("true");
    filter.setFilter(
        new AuthFilter(
            Settings.builder()
                .store("file:" + folder.resolve("store"))
                .superAdminKey(Admin.KEY)
                .authType("sha512")
                .build()));
    context.addFilterDef(filter);
    FilterMap mapping = new FilterMap();
    mapping.setFilterName("auth");
    mapping.addURLPattern("/*");
    context.addFilterMap(mapping);
    Tomcat.addServlet(context, "app", new App()).setAsyncSupported(true);
    context.addServletMappingDecoded("/*", "app");
    Tomcat.addServlet(context, "storage", new Storage());
    context.addServletMappingDecoded("/v1/*", "storage");
    TOMCAT.start();
    http = new Http("http://127.0.0.1:" + TOMCAT.getConnector().getLocalPort());
    new Admin(http).addUser("acme", "boss", true);
    key =
        S3Key.create(
            http.post("/auth/v2/acme/boss/.keys").admin(".super_admin", Admin.KEY),
            http,
            Clock.systemUTC());
  }

  @AfterAll
  static void stop() throws LifecycleException {
    TOMCAT.stop();
    TOMCAT.destroy();
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward", "include", "async"})
  void aDispatchsParametersComeBeforeTheRequestsOwn(String how) {
    assertThat(key.request("GET", "/b/" + how + "?p=sent").body("to check").send().text())
        .isEqualTo("[added, sent]");
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 100_000})
  void aNonBlockingReaderGetsAGoodBodyWholeAndABadOneNever(int size) {
    Supplier<S3Key.Draft> upload =
        () -> key.request("PUT", "/b/k").mode(S3Key.SIGNED_CHUNKS).body("z".repeat(size));
    assertThat(upload.get().send().text()).isEqualTo("read " + size);
    assertThat(upload.get().spoil(wire -> wire.replaceFirst("(?s)(.*)z", "$1y")).send().text())
        .isEqualTo("failed");
  }

  @Test
  void aFormTakesOneFileSinceTheChainRunsOnce() {
    String account =
        "/v1/"
            + http.get("/auth/v2/acme")
                .admin(".super_admin", Admin.KEY)
                .send()
                .json()
                .path("account_id")
                .asText();
    String superAdmin = http.token(".super_admin:.super_admin", Admin.KEY);
    http.post(account).token(superAdmin).header("X-Account-Meta-Temp-URL-Key", "k").send();
    stored.clear();
    byte[] signed = (account + "/c\n\n9\n2\n4000000000").getBytes(UTF_8);
    String part = "--b\r\nContent-Disposition: form-data; name=%s\r\n\r\n%s\r\n";
    String form =
        part.formatted("max_file_size", 9)
            + part.formatted("max_file_count", 2)
            + part.formatted("expires", 4_000_000_000L)
            + part.formatted(
                "signature", Secrets.hex(Secrets.hmac("HmacSHA1", new byte[] {'k'}, signed)))
            + part.formatted("f; filename=a", "one");
    Supplier<Http.Request> post =
        () -> http.post(account + "/c").header("Content-Type", "multipart/form-data; boundary=b");

    post.get().body(form + "--b--").send().expect(201);
    Http.Response two =
        post.get().body(form + part.formatted("f; filename=b", "two") + "--b--").send();

    assertThat(two.expect(400).text()).contains("one file");
    assertThat(stored).hasSize(2).allMatch(upload -> upload.endsWith("/c/a one"));
  }

  private static final class Storage extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      stored.add(request.getPathInfo() + " " + request.getReader().readLine());
    }
  }

  private static final class App extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      String view = "/view?p=added";
      if (request.getDispatcherType() != DispatcherType.REQUEST) {
        response.getWriter().print(List.of(request.getParameterValues("p")));
      } else if (request.getPathInfo().endsWith("forward")) {
        request.getRequestDispatcher(view).forward(request, response);
      } else if (request.getPathInfo().endsWith("include")) {
        request.getRequestDispatcher(view).include(request, response);
      } else {
        request.startAsync().dispatch(view);
      }
    }

    @Override
    protected void doPut(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      AsyncContext async = request.startAsync();
      ServletInputStream body = request.getInputStream();
      PrintWriter reply = response.getWriter();
      body.setReadListener(
          new ReadListener() {
            private int count;

            @Override
            public void onDataAvailable() throws IOException {
              while (body.isReady() && !body.isFinished()) {
                count += Math.max(0, body.read(new byte[4096]));
              }
            }

            @Override
            public void onAllDataRead() {
              reply.print("read " + count);
              async.complete();
            }

            @Override
            public void onError(Throwable error) {
              reply.print("failed");
              async.complete();
            }
          });
    }
  }
}
