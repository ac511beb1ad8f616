package dev.gatehouse.internal.pipeline;

import static dev.gatehouse.internal.pipeline.Protocol.PLAIN;
import static dev.gatehouse.internal.pipeline.Protocol.S3;
import static java.util.Objects.requireNonNull;

import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.Authenticator;
import dev.gatehouse.internal.credential.browser.BrowserSession;
import dev.gatehouse.internal.credential.s3.S3Authenticator;
import dev.gatehouse.internal.credential.s3.UnsignedRequests;
import dev.gatehouse.internal.credential.s3.signature.ForeignSignatures;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.body.VerifiedForm;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.monitor.Decisions;
import dev.gatehouse.internal.monitor.Monitor;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds out who is calling, and what for. A bad path or credential throws a {@link Refusal}. */
public final class RequestAuthenticator {
  private record Scheme<T>(T authenticator, Decisions decisions) {}

  private final List<Scheme<Authenticator>> schemes;
  private final @Nullable Scheme<S3Authenticator> s3;
  private final UnsignedRequests unsigned;
  private final Decisions anonymous;
  private final Authorizer authorizer;
  private final boolean servletDecides;
  private final boolean routed;
  private final boolean allowOverrides;

  /** Takes null for {@code s3} on a node without a store. */
  public RequestAuthenticator(
      Config config,
      List<Authenticator> authenticators,
      @Nullable S3Authenticator s3,
      Authorizer authorizer,
      Monitor monitor) {
    anonymous = monitor.decisions(Monitor.NO_SCHEME);
    schemes =
        authenticators.stream().map(a -> new Scheme<>(a, monitor.decisions(a.name()))).toList();
    this.s3 = s3 == null ? null : new Scheme<>(s3, monitor.decisions("s3"));
    unsigned = new UnsignedRequests(config, authorizer);
    this.authorizer = authorizer;
    servletDecides = config.delegatesAuthorization();
    routed = !config.text(Setting.ROUTES).isBlank();
    allowOverrides = config.flag(Setting.ALLOW_OVERRIDES);
  }

  /**
   * Returns S3 for a request with an S3 signature, good or bad, that is ours to check, and for an
   * unsigned one that can only be for a bucket.
   */
  Protocol protocolOf(HttpServletRequest request) {
    if (s3 == null || isMarkedOverridden(request)) {
      return PLAIN;
    }
    if (S3Authenticator.isSigned(request)) {
      return routesIgnoreSignature(request) ? PLAIN : S3;
    }
    return !(request instanceof ForwardedRequest) && unsigned.includes(request) ? S3 : PLAIN;
  }

  Authentication authenticate(Origin origin, HttpServletRequest request, RequestPath path) {
    // Behind a proxy there is no servlet that could ask later.
    boolean delegating = servletDecides && !(request instanceof ForwardedRequest);
    if (origin == S3) {
      return byS3Signature(requireNonNull(s3), request, path, delegating);
    }
    Target target = Target.of(request, path, authorizer, delegating);
    boolean overridden = takeOverride(request);
    if (origin instanceof Authentication outer) {
      // A forward, include or async dispatch keeps its caller, but its path names the resource.
      overridden |= outer.overridden() && outer.target().path().equals(target.path());
      // The servlet may have signed a user in since.
      BrowserSession session = BrowserSession.of(request);
      Caller caller = session == null ? outer.caller() : session.caller();
      return new Authentication(
          PLAIN, request, target, null, caller, null, overridden, outer.decisions());
    }
    if (overridden || isUnchecked(request.getMethod(), target)) {
      return new Authentication(PLAIN, request, target, null, null, null, overridden, anonymous);
    }
    Authentication plain = byFirstCredential(request, target);
    return plain.caller() == null
            && s3 != null
            && isS3Form(s3.authenticator(), request, path, target)
        ? byS3Signature(s3, request, path, delegating)
        : plain;
  }

  /**
   * Only its fields tell S3's form from the application's own, and they cannot be read twice. So
   * they are read only if the request would otherwise be refused.
   */
  private boolean isS3Form(
      S3Authenticator s3, HttpServletRequest request, RequestPath path, Target target) {
    return target.resource() == null
        && !(request instanceof ForwardedRequest)
        && s3.forms().mayBeIn(request, path)
        && authorizer.decide(null, "POST", target.path()) instanceof Decision.Denied denied
        && !denied.equals(Authorizer.NEEDS_LOCATOR)
        && s3.forms().read(request).hasPolicy();
  }

  private Authentication byFirstCredential(HttpServletRequest request, Target target) {
    String foreignReason = null;
    for (int i = 0; i < schemes.size(); i++) {
      Scheme<Authenticator> scheme = schemes.get(i);
      Authenticator.Verdict verdict = verify(scheme, request, target);
      if (verdict instanceof Authenticator.Verified verified) {
        HttpServletRequest checked =
            verified.body() == null ? request : new VerifiedForm(request, verified.body());
        return new Authentication(
            PLAIN, checked, target, null, verified.caller(), null, false, scheme.decisions());
      }
      if (verdict instanceof Authenticator.Narrowed narrowed) {
        return new Authentication(
            PLAIN,
            narrowed.request(),
            target,
            null,
            narrowed.caller(),
            null,
            false,
            scheme.decisions());
      }
      if (verdict instanceof Authenticator.Foreign foreign) {
        foreignReason = foreign.reason();
      }
    }
    return new Authentication(PLAIN, request, target, null, null, foreignReason, false, anonymous);
  }

  private static Authenticator.Verdict verify(
      Scheme<Authenticator> scheme, HttpServletRequest request, Target target) {
    try {
      Authenticator.Verdict verdict = scheme.authenticator().verify(request);
      if (verdict instanceof Authenticator.Refused refused) {
        throw refused.status() == 401
            ? new InvalidCredential(refused.reason())
            : new Refusal(refused.status(), refused.reason());
      }
      return verdict;
    } catch (Suspended suspended) {
      scheme.decisions().refusingSuspended(request, suspended.user().toString());
      throw new InvalidCredential(suspended.reason());
    } catch (Refusal | StoreException e) {
      Resource resource = target.resource();
      scheme.decisions().refusing(request, null, resource == null ? null : resource.account());
      throw e;
    }
  }

  /** The signature comes before the target, which is in the signer's account. */
  private Authentication byS3Signature(
      Scheme<S3Authenticator> scheme,
      HttpServletRequest sent,
      RequestPath path,
      boolean delegating) {
    boolean hasSignature = S3Authenticator.isSigned(sent);
    S3Authenticator s3 = scheme.authenticator();
    boolean isForm = !hasSignature && s3.forms().mayBeIn(sent, path);
    Decisions decisions = hasSignature || isForm ? scheme.decisions() : anonymous;
    Caller caller = null;
    try {
      S3Authenticator.Verified signed =
          hasSignature
              ? s3.verify(sent, path)
              : isForm ? s3.forms().verify(sent, path) : s3.admitUnsigned(sent, path);
      caller = signed.caller();
      if (sent instanceof ForwardedRequest) {
        ForwardedRequest.requireCheckable(signed);
      }
      RequestPath named = isForm ? RequestPath.of(signed.request()) : path;
      Target target = Target.ofS3(signed, named, delegating, routed);
      return new Authentication(
          S3, signed.request(), target, signed.copySource(), caller, null, false, decisions);
    } catch (Refusal | StoreException e) {
      decisions.refusing(sent, caller, null);
      throw e;
    }
  }

  private boolean isUnchecked(String method, Target target) {
    return target.resource() == null
        ? authorizer.isUnchecked(method, target.path())
        : method.equals("OPTIONS");
  }

  /** A path that no rule names may be a bucket, whose client should hear what it did wrong. */
  private boolean routesIgnoreSignature(HttpServletRequest request) {
    if (!routed) {
      return false;
    }
    try {
      String path = authorizer.significantPart(request, RequestPath.of(request)).decoded();
      return authorizer.isUnchecked(request.getMethod(), path)
          || (authorizer.isRouted(request.getMethod(), path) && ForeignSignatures.isIn(request));
    } catch (Refusal badPath) {
      // It is refused again, in S3's words.
      return false;
    }
  }

  /** A mark on a proxy's question says nothing of the request that it asks about. */
  private boolean isMarkedOverridden(HttpServletRequest request) {
    return allowOverrides
        && !(request instanceof ForwardedRequest)
        && request.getAttribute(Attributes.OVERRIDE) != null;
  }

  /** The mark is removed, so that it does not follow a forward to another path. */
  private boolean takeOverride(HttpServletRequest request) {
    boolean marked = isMarkedOverridden(request);
    if (marked) {
      request.removeAttribute(Attributes.OVERRIDE);
    }
    return marked;
  }
}
