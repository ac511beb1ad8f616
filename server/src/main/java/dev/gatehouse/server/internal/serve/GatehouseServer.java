package dev.gatehouse.server.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.AuthFilter;
import dev.gatehouse.Settings;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.admin.mahi.Mahi;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.s3.sts.StsRoute;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.pipeline.AclSource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AclCachingStore;
import dev.gatehouse.storage.internal.s3.S3Face;
import dev.gatehouse.storage.internal.swift.SwiftServlet;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.s3.S3Store;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.HostPort;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jetty, with the filter in front of the storage servlet. */
public final class GatehouseServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GatehouseServer.class);
  private static final long STOP_TIMEOUT_MILLIS = 10_000;

  /** Room for the longest escaped names, a full set of metadata and the ACLs. */
  private static final int MAX_HEADER_BYTES = 48 * 1024;

  private static final Capacity CAPACITY = Capacity.ofHeap();

  private final Server jetty = newJetty();
  private final GracefulHandler requests = new GracefulHandler();
  private final ServerConnector connector;
  private final @Nullable Tls tls;
  private final Filter auth;
  private volatile @Nullable MahiListener mahi;

  private GatehouseServer(Filter auth, @Nullable Tls tls) {
    this.tls = tls;
    this.connector = new ServerConnector(jetty, tls == null ? null : tls.context(), http());
    this.auth = auth;
  }

  /**
   * Starts a server, which is ready once this returns. The caller closes the store after it.
   *
   * @param port 0 for any free one
   * @param tls null to speak plain HTTP
   * @throws IllegalArgumentException with one plain line, if it cannot start with these values
   */
  public static GatehouseServer start(
      String host,
      int port,
      @Nullable Tls tls,
      Settings.Builder settings,
      String resellerPrefix,
      ObjectStore store,
      Clock clock) {
    // A file is quick to read, and Swift's own clients change its ACLs unseen.
    ObjectStore shared = store instanceof S3Store ? new AclCachingStore(store, clock) : store;
    Filter auth =
        new AuthFilter(
            settings
                .resellerPrefix(resellerPrefix)
                .authorization(Settings.Authorization.DELEGATE)
                .store(shared)
                .clock(clock)
                .build());
    GatehouseServer server = new GatehouseServer(auth, tls);
    listen(server.connector, host, port, "--port or --host");
    server.serve(resellerPrefix, shared, clock);
    return server;
  }

  /** Returns the URL at which a client on this machine reaches the server, with no final slash. */
  public String url() {
    String host = connector.getHost();
    String anyName = Optional.ofNullable(tls).flatMap(Tls::hostName).orElse("127.0.0.1");
    String reachable = isWildcard(host) ? anyName : HostPort.normalizeHost(host);
    return (tls == null ? "http://" : "https://") + reachable + ":" + connector.getLocalPort();
  }

  /**
   * Also serves Mahi's routes on a port of their own, and returns its URL.
   *
   * @throws IllegalArgumentException having closed the server, if it cannot listen there
   */
  public String serveMahi(String host, int port) {
    Node node = nodeOf(jetty.getDescendant(ServletContextHandler.class));
    try {
      MahiListener listener =
          new MahiListener(
              host,
              port,
              node.get(Proxies.class),
              node.find(Mahi.class)
                  .orElseThrow(
                      () ->
                          new IllegalArgumentException(
                              "--mahi-port does not work with swauth_remote")));
      mahi = listener;
      return listener.url();
    } catch (IllegalArgumentException e) {
      close();
      throw e;
    }
  }

  /** Waits until the server has stopped. */
  public void join() throws InterruptedException {
    jetty.join();
  }

  /** Answers new requests with 503, gives running ones ten seconds to finish, and stops. */
  @Override
  public void close() {
    // Jetty's own graceful stop would cut off any client that pauses for a second.
    requests
        .shutdown()
        .copy()
        .completeOnTimeout(null, STOP_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
        .join();
    if (requests.getCurrentRequestCount() > 0) {
      LOG.warn("Cutting off {} unfinished requests", requests.getCurrentRequestCount());
    }
    try {
      jetty.stop();
    } catch (Exception e) {
      LOG.warn("Jetty did not stop cleanly: {}", e.toString());
    }
    connector.close();
    Optional.ofNullable(mahi).ifPresent(MahiListener::close);
    auth.destroy();
  }

  static void listen(ServerConnector connector, String host, int port, String options) {
    connector.setHost(host);
    connector.setPort(port);
    connector.getServer().addConnector(connector);
    try {
      connector.open();
    } catch (IOException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      String reason = Objects.requireNonNullElse(cause.getMessage(), "unknown host");
      throw new IllegalArgumentException(
          "Cannot listen on %s:%d: %s. Choose another %s.".formatted(host, port, reason, options),
          e);
    }
  }

  private void serve(String resellerPrefix, ObjectStore store, Clock clock) {
    ServletContextHandler application = new ServletContextHandler("/");
    requests.setHandler(application);
    jetty.setHandler(requests);
    jetty.setErrorHandler(GatehouseServer::sendPlainError);
    try {
      // Started here, since Jetty would log a failure as a stack trace.
      auth.init(new EmptyFilterConfig(application.getServletContext()));
      install(application, resellerPrefix, store, clock);
      jetty.start();
      if (tls != null) {
        tls.watch(jetty.getScheduler());
      }
    } catch (Exception e) {
      close();
      // The filter's wrapper only adds that it cannot start, which the caller knows.
      throw new IllegalArgumentException(
          Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
    }
  }

  private static Node nodeOf(ServletContextHandler context) {
    return (Node) context.getServletContext().getAttribute(Attributes.NODE);
  }

  /** Must come before any other filter is added. */
  static void limitAddresses(
      ServerConnector connector, ServletContextHandler context, Proxies proxies) {
    connector.addEventListener(new ConnectionLimit(CAPACITY, proxies));
    context.addFilter(
        new AddressLimitFilter(CAPACITY, proxies), "/*", EnumSet.of(DispatcherType.REQUEST));
  }

  private void install(
      ServletContextHandler context, String resellerPrefix, ObjectStore store, Clock clock) {
    Node node = nodeOf(context);
    node.find(StsRoute.class).ifPresent(sts -> sts.addAtRoot(node.get(Router.class)));
    Proxies proxies = node.get(Proxies.class);
    limitAddresses(connector, context, proxies);
    context.getServletHandler().setDecodeAmbiguousURIs(true);
    EnumSet<DispatcherType> requests = EnumSet.of(DispatcherType.REQUEST);
    context.addFilter(
        new PublicPageFilter("text/plain", "OK", () -> isReady(context)), "/healthcheck", requests);
    context.addFilter(
        new PublicPageFilter("application/json", SwiftServlet.capabilities()), "/info", requests);
    // The empty pattern is the root alone.
    context.addFilter(new StartPageFilter(node.get(Config.class)), "", requests);
    context.addFilter(new TenantLimitFilter(auth, CAPACITY, proxies), "/*", requests);
    context.addFilter(new VerbatimContentTypeFilter(), "/*", requests);
    S3Face s3 = new S3Face(store, resellerPrefix, clock);
    context.addFilter(s3, "/*", requests);
    BooleanSupplier upgraded =
        () -> node.find(StoreFormat.class).map(StoreFormat::isUpgraded).orElse(true);
    context.addServlet(new SwiftServlet(store, s3.lifecycle(), upgraded), "/*");
    AclSource acls = resource -> AclAuthorizer.aclsOf(store, resource);
    context.setAttribute(Attributes.ACL_SOURCE, acls);
  }

  private static boolean isReady(ServletContextHandler context) {
    return context.getServletContext().getAttribute(Attributes.NODE) instanceof Node node
        && node.find(Journal.class).map(Journal::isReachable).orElse(true);
  }

  /**
   * After a malformed request, Jetty 12.1.15 can hand a pooled buffer to the next connection with
   * the sender's bytes still in it, and they become the start of another client's request.
   */
  static Server newJetty() {
    return new Server(new QueuedThreadPool(CAPACITY.threads()), null, ByteBufferPool.NON_POOLING);
  }

  static HttpConnectionFactory http() {
    HttpConfiguration http = new HttpConfiguration();
    // Object names may hold //, % and \. That is safe here, since names come from the filter's one
    // parse of the raw path and never from Jetty's.
    http.setUriCompliance(
        UriCompliance.LEGACY.with("OBJECT_NAMES", UriCompliance.Violation.ILLEGAL_PATH_CHARACTERS));
    // This cache would take about 100 KB for each open connection.
    http.setHeaderCacheSize(0);
    // Otherwise Jetty changes the letter case of well-known values, such as a content type.
    http.setHeaderCacheCaseSensitive(true);
    // Without a pool, direct buffers would pile up until a collection.
    http.setUseInputDirectByteBuffers(false);
    http.setUseOutputDirectByteBuffers(false);
    http.setRequestHeaderSize(MAX_HEADER_BYTES);
    http.setMaxResponseHeaderSize(MAX_HEADER_BYTES);
    http.setSendServerVersion(false);
    // Load balancers ask by address, which is seldom in the certificate.
    http.addCustomizer(new SecureRequestCustomizer(/* sniHostCheck= */ false));
    return new HeaderLimitConnectionFactory(http);
  }

  /** Jetty's own page is HTML, and quotes the path and any exception. */
  static boolean sendPlainError(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    String cause =
        HttpStatus.isClientError(status)
                && request.getAttribute(ErrorHandler.ERROR_MESSAGE) instanceof String message
            ? message
            : HttpStatus.getMessage(status);
    response.getHeaders().put("Content-Type", "text/plain; charset=utf-8");
    response.getHeaders().put("X-Content-Type-Options", "nosniff");
    response.write(true, ByteBuffer.wrap((cause + "\n").getBytes(UTF_8)), callback);
    return true;
  }

  private static boolean isWildcard(String host) {
    try {
      return InetAddress.getByName(host).isAnyLocalAddress();
    } catch (UnknownHostException e) {
      return false;
    }
  }
}
