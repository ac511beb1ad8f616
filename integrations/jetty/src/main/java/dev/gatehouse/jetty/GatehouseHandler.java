package dev.gatehouse.jetty;

import dev.gatehouse.Access;
import dev.gatehouse.AuthFilter;
import dev.gatehouse.Gatehouse;
import dev.gatehouse.Identity;
import dev.gatehouse.Settings;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.credential.tempurl.TempUrlRequest;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.body.VerifiedRequest;
import dev.gatehouse.internal.pipeline.Pipeline;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.eclipse.jetty.http.MultiPartFormData;
import org.eclipse.jetty.server.FormFields;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.ExceptionUtil;
import org.jspecify.annotations.Nullable;

/**
 * Does for the handler that it wraps what {@link AuthFilter} does for servlets: it answers {@code
 * /auth/}, and passes any other request on only once it is authorized. Paths are those within the
 * {@code ContextHandler} around it, if there is one.
 */
public final class GatehouseHandler extends Handler.Wrapper {
  private static final String AUTHORIZED = "dev.gatehouse.jetty.authorized";

  private final AuthFilter filter;
  private final CoreFilterConfig config = new CoreFilterConfig();

  /** Creates a handler whose application {@link #setHandler} gives later. */
  public GatehouseHandler(Settings settings) {
    this.filter = new AuthFilter(settings);
  }

  /** Creates a handler that guards {@code application}. */
  public GatehouseHandler(Settings settings, Handler application) {
    this(settings);
    setHandler(application);
  }

  /**
   * Returns the access of a request that has passed this handler, on any thread.
   *
   * @throws IllegalStateException if no such handler is in front of the caller
   */
  public static Access access(Request request) {
    return Access.of(servletRequest(request));
  }

  /**
   * Returns a view of a request that has passed this handler, for {@code isUserInRole}, {@code
   * login}, {@code logout} and those methods of Gatehouse that take a servlet's request. A method
   * that has no part in auth may throw {@link UnsupportedOperationException}.
   *
   * @throws IllegalStateException if no such handler is in front of the caller
   */
  public static HttpServletRequest servletRequest(Request request) {
    if (request.getAttribute(AUTHORIZED) instanceof HttpServletRequest authorized) {
      return authorized;
    }
    throw new IllegalStateException(
        "GatehouseHandler has not seen this request: wrap this handler in it");
  }

  /**
   * Returns a view of a response to pass to those methods of Gatehouse that take a servlet's, such
   * as {@code Decision.Denied.send}. It serves no other purpose. Its writes block, and the handler
   * still completes its callback.
   */
  public static HttpServletResponse servletResponse(Response response) {
    return new CoreServletResponse(response);
  }

  /** Returns the Java API, which works while this handler is running. */
  public Gatehouse gatehouse() {
    return filter.gatehouse();
  }

  @Override
  protected void doStart() throws Exception {
    HandlerOrder.check(this);
    filter.init(config);
    super.doStart();
  }

  @Override
  protected void doStop() throws Exception {
    try {
      super.doStop();
    } finally {
      filter.destroy();
    }
  }

  /** A login hashes a password, and a cold request reads the store. */
  @Override
  public InvocationType getInvocationType() {
    return InvocationType.BLOCKING;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    // Another handler's caller may be a user of another store.
    request.removeAttribute(Attributes.ACCESS);
    HttpServletRequest sent = new CoreServletRequest(request, response, config.getServletContext());
    sent.setAttribute(Attributes.PASSED_AS_SENT, true);
    AtomicReference<@Nullable HttpServletRequest> passed = new AtomicReference<>();
    filter.doFilter(
        sent, servletResponse(response), (next, unused) -> passed.set((HttpServletRequest) next));
    HttpServletRequest authorized = passed.get();
    if (authorized == null) {
      callback.succeeded();
      return true;
    }
    if (!Objects.equals(authorized.getPathInfo(), sent.getPathInfo())) {
      // A servlet is shown the literal path. A handler would act on one that nobody authorized.
      return refuse(
          400, "The path can be read in two ways: percent-encode its ;", response, callback);
    }
    request.setAttribute(AUTHORIZED, authorized);
    access(request).identity().ifPresent(caller -> showToJetty(caller, request));

    TempUrlRequest url = partOf(authorized, TempUrlRequest.class);
    if (url != null) {
      request.addHttpStreamWrapper(stream -> new TempUrlStream(stream, url, response));
    }
    VerifiedRequest signed = partOf(authorized, VerifiedRequest.class);
    if (signed == null) {
      return super.handle(request, response, callback);
    }
    if (signed.checksBody() && wasReadEarlier(request)) {
      // The application would be given the parsed form, which no check has seen.
      return refuse(
          500,
          "A handler in front of GatehouseHandler has read the signed body",
          response,
          callback);
    }
    Callback explaining = explainingBodyError(sent, response, callback);
    try {
      return super.handle(new SignedRequest(request, signed), response, explaining);
    } catch (Exception e) {
      if (signed.bodyError().isEmpty()) {
        throw e;
      }
      explaining.failed(e);
      return true;
    }
  }

  /** If the application fails on a body that failed its check, the client is told the cause. */
  private Callback explainingBodyError(
      HttpServletRequest sent, Response response, Callback callback) {
    Pipeline pipeline =
        ((Node) config.getServletContext().getAttribute(Attributes.NODE)).get(Pipeline.class);
    Consumer<Throwable> explain =
        failure -> {
          try {
            if (pipeline.answeredBodyError(sent, servletResponse(response))) {
              callback.succeeded();
              return;
            }
          } catch (IOException | ServletException | RuntimeException e) {
            ExceptionUtil.addSuppressedIfNotAssociated(failure, e);
          }
          callback.failed(failure);
        };
    // The answer blocks, which the thread that fails may not be allowed to.
    Executor threads = response.getRequest().getContext();
    return Callback.from(
        callback.getInvocationType(),
        callback::succeeded,
        failure -> threads.execute(() -> explain.accept(failure)));
  }

  private static boolean refuse(int status, String cause, Response response, Callback callback)
      throws IOException {
    Reply.error(status, cause).send(servletResponse(response));
    callback.succeeded();
    return true;
  }

  private static boolean wasReadEarlier(Request request) {
    return request.getAttribute(FormFields.class.getName()) != null
        || request.getAttribute(MultiPartFormData.class.getName()) != null;
  }

  private static <T> @Nullable T partOf(ServletRequest request, Class<T> type) {
    if (type.isInstance(request)) {
      return type.cast(request);
    }
    return request instanceof ServletRequestWrapper outer ? partOf(outer.getRequest(), type) : null;
  }

  /** This is where WebSockets and the request log look for the user. */
  private static void showToJetty(Identity caller, Request request) {
    Request.setAuthenticationState(
        request,
        new Request.AuthenticationState() {
          @Override
          public Principal getUserPrincipal() {
            return caller;
          }
        });
  }
}
