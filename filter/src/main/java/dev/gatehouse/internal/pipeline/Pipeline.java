package dev.gatehouse.internal.pipeline;

import dev.gatehouse.internal.credential.browser.BrowserSession;
import dev.gatehouse.internal.credential.browser.Navigation;
import dev.gatehouse.internal.credential.browser.ServletSignIn;
import dev.gatehouse.internal.credential.s3.S3Forms;
import dev.gatehouse.internal.credential.s3.form.FormReply;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.tempurl.FormPosts;
import dev.gatehouse.internal.credential.tempurl.TempUrlRequest;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.StoreFailures;
import dev.gatehouse.internal.http.body.VerifiedRequest;
import dev.gatehouse.internal.monitor.Monitor;
import dev.gatehouse.internal.pipeline.cors.Cors;
import dev.gatehouse.internal.throttle.LookupLimit;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The way of a request: parse, authenticate, authorize, pass on. */
public final class Pipeline {
  private final @Nullable Router router;
  private final RequestAuthenticator authenticator;
  private final RequestAuthorizer authorizer;
  private final Monitor monitor;
  private final LookupLimit lookups;
  private final Proxies proxies;
  private final @Nullable ServletSignIn signIn;
  private final @Nullable FormPosts forms;
  private final Cors cors;
  private final StoreFailures failures = new StoreFailures();

  public Pipeline(
      @Nullable Router router,
      RequestAuthenticator authenticator,
      RequestAuthorizer authorizer,
      Monitor monitor,
      LookupLimit lookups,
      Proxies proxies,
      @Nullable ServletSignIn signIn,
      @Nullable FormPosts forms,
      Cors cors) {
    this.router = router;
    this.authenticator = authenticator;
    this.authorizer = authorizer;
    this.monitor = monitor;
    this.lookups = lookups;
    this.proxies = proxies;
    this.signIn = signIn;
    this.forms = forms;
    this.cors = cors;
  }

  public void handle(HttpServletRequest received, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest request = proxies.asSent(received);
    LookupLimit.Scope scope = lookups.open(request);
    try (scope) {
      if (request.getAttribute(Attributes.ACCESS) instanceof RequestAccess outer) {
        redispatch(outer, request, response, chain);
      } else if (request.getDispatcherType() == DispatcherType.ERROR) {
        // The application chose its error page, and a refusal here would hide the error.
        chain.doFilter(request, response);
      } else {
        dispatch(authenticator.protocolOf(request), request, response, chain);
      }
    }
  }

  private void dispatch(
      Origin origin, HttpServletRequest request, HttpServletResponse bare, FilterChain chain)
      throws IOException, ServletException {
    HttpServletResponse response = bare;
    Authentication authentication = null;
    RequestAccess access;
    try {
      RequestPath path = RequestPath.of(request);
      // A proxy that asks about a signed request sends its signature along, so routes come first.
      if (router != null
          && (router.owns(path)
              ? origin.protocol() == Protocol.PLAIN || router.hasRoute(path)
              : router.takesAtRoot(request, path))) {
        serve(router, request, path, response);
        return;
      }
      Optional<Reply> preflight = cors.preflight(request, path);
      if (preflight.isPresent()) {
        preflight.get().send(response);
        return;
      }
      if (origin == Protocol.PLAIN) {
        response = cors.forSwift(request, path, response);
      }
      if (origin == Protocol.PLAIN && forms != null && forms.takes(request, path)) {
        forms.serve(
            request, path, response, (file, answer) -> dispatch(origin, file, answer, chain));
        return;
      }
      authentication = authenticator.authenticate(origin, request, path);
      if (authentication.protocol() == Protocol.S3) {
        response = cors.forS3(request, authentication.target().resource(), response);
      }
      access = authorizer.authorize(authentication, request, path);
      access.auditWrites();
    } catch (Refusal | StoreException e) {
      if (origin.protocol() == Protocol.S3 || e instanceof S3Error || S3Forms.wasFoundIn(request)) {
        response = authentication == null ? cors.forS3(request, null, response) : response;
        refuse(e, Protocol.S3, request, response);
      } else if (Navigation.showsAnswer(request)) {
        refuseBrowser(e, authentication, request, response);
      } else {
        refuse(e, Protocol.PLAIN, request, response);
      }
      return;
    }
    if (BrowserSession.of(request) != null && !response.containsHeader("Cache-Control")) {
      // A shared cache takes no cookie for a credential, and could show the page to others.
      response.setHeader("Cache-Control", "private");
    }
    access.answerOn(response);
    request.setAttribute(Attributes.ACCESS, access);
    passOn(access.authentication(), request, response, chain);
    cors.served(request, access.authentication().target().resource());
  }

  /** Takes a forward, include, async or error dispatch of a request that was authorized. */
  private void redispatch(
      RequestAccess outer,
      HttpServletRequest request,
      HttpServletResponse response,
      FilterChain chain)
      throws IOException, ServletException {
    DispatcherType type = request.getDispatcherType();
    if (type == DispatcherType.ERROR
        || (type == DispatcherType.ASYNC && outer.authentication().isResumedBy(request))) {
      outer.answerOn(response);
      chain.doFilter(
          new AuthenticatedRequest(request, response, outer.authentication(), signIn), response);
      return;
    }
    try {
      dispatch(outer.authentication(), request, response, chain);
    } finally {
      if (type != DispatcherType.ASYNC) {
        request.setAttribute(Attributes.ACCESS, outer);
      }
    }
  }

  /** Our own routes word their refusals themselves, whatever credential came along. */
  private void serve(
      Router routes, HttpServletRequest request, RequestPath path, HttpServletResponse response)
      throws IOException, ServletException {
    monitor.trace(request).setRoute(RequestTrace.UNKNOWN_ROUTE);
    try {
      Target.requireUtf8Query(request);
      Reply reply = route(routes, request, path);
      monitor.answering(request, response, reply.auditedStatus(), reply.reason());
      reply.send(response);
    } catch (Refusal | StoreException e) {
      refuse(e, Protocol.PLAIN, request, response);
    }
  }

  /** The container would log an exception with the path, which can hold a token. */
  private static Reply route(Router routes, HttpServletRequest request, RequestPath path) {
    try {
      return routes.route(request, path);
    } catch (Refusal | StoreException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw StoreFailures.unexpected(e);
    }
  }

  /** However the servlet took a body that failed its check, the client is told the cause. */
  private void passOn(
      Authentication asker,
      HttpServletRequest sent,
      HttpServletResponse response,
      FilterChain chain)
      throws IOException, ServletException {
    try {
      if (asker.request() instanceof TempUrlRequest url && url != sent) {
        url.answer(
            response,
            (request, shaped) ->
                chain.doFilter(new AuthenticatedRequest(request, shaped, asker, signIn), shaped));
      } else {
        chain.doFilter(
            new AuthenticatedRequest(asker.request(), response, asker, signIn), response);
      }
    } catch (IOException | ServletException | RuntimeException e) {
      if (!answeredBodyError(asker, sent, response)) {
        throw e;
      }
      return;
    }
    if (!answeredBodyError(asker, sent, response) && asker.protocol() == Protocol.S3) {
      FormReply.replace(sent, response);
    }
  }

  /** Does the same for an application that reads after {@link #handle}. Says if it answered. */
  public boolean answeredBodyError(HttpServletRequest sent, HttpServletResponse response)
      throws IOException, ServletException {
    return sent.getAttribute(Attributes.ACCESS) instanceof RequestAccess access
        && answeredBodyError(access.authentication(), sent, response);
  }

  /** Only the dispatch that wrapped the request in its check answers for it. */
  private boolean answeredBodyError(
      Authentication asker, HttpServletRequest sent, HttpServletResponse response)
      throws IOException, ServletException {
    Optional<Refusal> error =
        asker.request() instanceof VerifiedRequest checked && checked != sent
            ? checked.bodyError()
            : Optional.empty();
    if (error.isEmpty() || response.isCommitted() || sent.isAsyncStarted()) {
      return false;
    }
    response.reset();
    asker.refusing();
    refuse(error.get(), asker.protocol(), asker.request(), response);
    return true;
  }

  /**
   * Sends a person to sign in, or to the application's error page.
   *
   * @param asker null if the path or the credential was refused
   */
  private void refuseBrowser(
      RuntimeException failure,
      @Nullable Authentication asker,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException, ServletException {
    if (asker != null && asker.target().resource() != null) {
      refuse(failure, Protocol.PLAIN, request, response);
      return;
    }
    Refusal refusal = beginRefusal(failure, request, response);
    Optional<Reply> redirect =
        signIn != null && asker != null && asker.caller() == null && refusal.status() == 401
            ? signIn.redirect(request)
            : Optional.empty();
    if (redirect.isPresent()) {
      redirect.get().send(response);
    } else {
      Protocol.PLAIN.errorReply(refusal, request).sendAsError(response);
    }
  }

  private void refuse(
      RuntimeException failure,
      Protocol protocol,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException, ServletException {
    protocol.errorReply(beginRefusal(failure, request, response), request).send(response);
  }

  /** Records the refusal, and readies the response for it. */
  private Refusal beginRefusal(
      RuntimeException failure, HttpServletRequest request, HttpServletResponse response)
      throws ServletException {
    Refusal refusal = failure instanceof StoreException e ? failures.explain(e) : (Refusal) failure;
    monitor.answering(request, response, refusal.status(), refusal.reason());
    // An include or a started reply cannot take a status, and silence would look like success.
    if (request.getDispatcherType() == DispatcherType.INCLUDE || response.isCommitted()) {
      throw new ServletException(
          "Gatehouse answered " + refusal.status() + ": " + refusal.reason());
    }
    response.resetBuffer();
    return refusal;
  }
}
