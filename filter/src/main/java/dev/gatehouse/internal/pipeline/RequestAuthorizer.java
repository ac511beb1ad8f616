package dev.gatehouse.internal.pipeline;

import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.http.HttpServletRequest;

/** Throws a {@link Refusal} for a request that must not reach the application. */
public record RequestAuthorizer(Authorizer rules, Issuers issuers) {
  RequestAccess authorize(Authentication asker, HttpServletRequest request, RequestPath path) {
    Target target = asker.target();
    RequestAccess access = new RequestAccess(rules, issuers, asker);
    try {
      if (asker.protocol() == Protocol.S3 && asker.caller() != null) {
        // The path still chooses the servlet, so naming it a bucket must not get around its rule.
        // An unsigned request is S3's only where no rule matches.
        enforce(rules.decide(asker.caller(), request.getMethod(), path.decoded()));
        if (!target.path().equals(path.decoded())) {
          // Nor must a form get around the rule for the PUT that it stands for.
          enforce(rules.decide(asker.caller(), asker.request().getMethod(), target.path()));
        }
      }
      if (target.delegated()) {
        if (hasPolicyOnRoute(asker, request.getMethod(), path)) {
          enforce(access.decide(Acls.NONE));
        }
        return access;
      }
      Decision decision = access.decide(Acls.NONE);
      if (asker.foreignReason() != null
          && decision instanceof Decision.Denied denied
          && denied.status() == 401) {
        throw new InvalidCredential(asker.foreignReason());
      }
      enforce(decision);
      if (request instanceof ForwardedRequest && !target.path().equals(path.decoded())) {
        // A service that is no servlet container takes a session id for a part of the path.
        enforce(rules.decide(asker.caller(), request.getMethod(), path.decoded()));
      }
      ServerSideCopy copy = ServerSideCopy.of(asker);
      if (copy != null) {
        enforce(access.decide(copy.method(), copy.otherEnd(), Acls.NONE));
      }
      if (decision instanceof Decision.Allowed allowed && allowed.owner()) {
        access.admitOwner();
      }
      asker.decisions().allowed();
      return access;
    } catch (Refusal | StoreException e) {
      asker.refusing();
      throw e;
    }
  }

  /** The servlet behind a rule need not ask, and the rule has seen only the user's groups. */
  private boolean hasPolicyOnRoute(Authentication asker, String method, RequestPath path) {
    Caller caller = asker.caller();
    return caller != null && !caller.policies().isEmpty() && rules.isRouted(method, path.decoded());
  }

  private static void enforce(Decision decision) {
    if (decision instanceof Decision.Denied denied) {
      throw new Refusal(denied.status(), denied.reason());
    }
  }
}
