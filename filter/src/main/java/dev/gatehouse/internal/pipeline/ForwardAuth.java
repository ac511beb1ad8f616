package dev.gatehouse.internal.pipeline;

import static dev.gatehouse.internal.http.HeaderSpellings.passesFor;

import dev.gatehouse.internal.authz.OwnerOnly;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.browser.SignInAddresses;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.text.Alphabet;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Tells a proxy whether the filter would let a request through to a servlet, and whose it is. */
public final class ForwardAuth implements Routes {
  private static final String USER = "X-Auth-User";
  private static final String GROUPS = "X-Auth-Groups";
  private static final String OWNER = "X-Auth-Owner";
  private static final Alphabet IN_NAMES = Alphabet.UNRESERVED.with(":@");

  private final RequestAuthenticator authenticator;
  private final RequestAuthorizer authorizer;
  private final ForwardedSignIn signIn;
  private final Proxies proxies;
  private final long ownSegments;

  public ForwardAuth(
      Config config,
      Proxies proxies,
      RequestAuthenticator authenticator,
      RequestAuthorizer authorizer,
      SignInAddresses addresses) {
    this.authenticator = authenticator;
    this.authorizer = authorizer;
    this.signIn = new ForwardedSignIn(config, proxies, addresses);
    this.proxies = proxies;
    this.ownSegments = config.authPrefix().chars().filter(c -> c == '/').count();
  }

  @Override
  public void addTo(Router router) {
    router.mount("check", this::check);
  }

  private Reply check(ApiCall call) {
    HttpServletRequest request = askedAbout(call.request());
    request.setAttribute(Attributes.PASSED_AS_SENT, true);
    call.trace()
        .addDetail(
            "asked", request.getMethod() + " " + Text.percentDecodeOrKeep(request.getRequestURI()));
    Protocol protocol = authenticator.protocolOf(request);
    Authentication authentication = null;
    try {
      refuseForgedIdentity(request);
      RequestPath path = RequestPath.of(request);
      Target.requireOneReading(path);
      authentication = authenticator.authenticate(protocol, request, path);
      return answer(authorizer.authorize(authentication, request, path));
    } catch (Refusal refusal) {
      Optional<String> page =
          authentication != null && refusal.status() == 401
              ? signIn.pageFor(authentication, call.request())
              : Optional.empty();
      if (page.isPresent()) {
        return takesRedirect(call.request())
            ? Reply.seeOther(page.get()).insteadOf(refusal)
            : protocol.errorReply(refusal, request).with("Location", page.get());
      }
      // To nginx, any other status is an error of ours.
      boolean passesOn =
          refusal.status() == 401 || refusal.status() == 403 || refusal.status() >= 500;
      Refusal told = passesOn ? refusal : Refusal.forbidden(refusal.reason());
      if (protocol == Protocol.PLAIN) {
        // The pipeline words it, like the refusal of any route.
        throw told;
      }
      return protocol.errorReply(told, request);
    }
  }

  /**
   * Nginx takes a redirect for an error, so a proxy must ask for one. Envoy cannot, and is known by
   * the path that it appends.
   */
  private boolean takesRedirect(HttpServletRequest check) {
    return "redirect=true".equals(check.getQueryString()) || !appendedPath(check).isEmpty();
  }

  private String appendedPath(HttpServletRequest check) {
    String path = RequestPath.of(check).raw();
    int end = 0;
    for (int segment = 0; segment < ownSegments; segment++) {
      end = Text.indexOrEnd(path, '/', end + 1);
    }
    return path.substring(end);
  }

  /**
   * A proxy replaces the headers that it is told of, and passes on a client's {@code X_Auth_User},
   * which many services read as the same. One that was not told of the owner's header passes that
   * on too.
   */
  private static void refuseForgedIdentity(HttpServletRequest request) {
    for (String sent : Collections.list(request.getHeaderNames())) {
      boolean replaced = sent.equalsIgnoreCase(USER) || sent.equalsIgnoreCase(GROUPS);
      if (!replaced
          && (passesFor(sent, USER) || passesFor(sent, GROUPS) || passesFor(sent, OWNER))) {
        throw Refusal.forbidden(
            "A client cannot send "
                + sent
                + ": the service could take it for the caller's identity");
      }
    }
  }

  /** The filter leaves some things to its servlet, which a service cannot be relied on for. */
  private static Reply answer(RequestAccess access) {
    Authentication asker = access.authentication();
    boolean storage = access.resource().isPresent();
    boolean owner = storage && access.isOwners();
    try {
      ForwardedRequest.requireNoBodyCheck(asker.request());
      if (storage && !owner) {
        refuseOverreach(asker.request());
      }
    } catch (Refusal refusal) {
      asker.refusing();
      throw refusal;
    }
    access.auditWrites();
    return allowed(asker.caller(), owner);
  }

  /** A restricted credential has its user's name and groups, so it would pass for the owner's. */
  private static void refuseOverreach(HttpServletRequest request) {
    if (!RequestAccess.READS.contains(request.getMethod())) {
      String name = OwnerOnly.in(request).findFirst().orElse(null);
      if (name != null) {
        throw Refusal.forbidden(
            "Only an owner may send " + name + ", and this credential is not an owner's");
      }
    }
  }

  private HttpServletRequest askedAbout(HttpServletRequest check) {
    String below = appendedPath(check);
    String query = check.getQueryString();
    String appended = below.isEmpty() ? null : below + (query == null ? "" : "?" + query);
    // The proxy's own address would pass for a client inside the network.
    boolean clientIsNamed =
        proxies.isFromProxy(check) && check.getHeader("X-Forwarded-For") != null;
    return new ForwardedRequest(
        check,
        RequestLine.of(check, appended),
        appended == null ? check.getHeader("X-Forwarded-Host") : null,
        clientIsNamed ? proxies.clientAddress(check) : Proxies.UNKNOWN);
  }

  /** All headers are always sent, so that a proxy replaces those that a client made up. */
  private static Reply allowed(@Nullable Caller caller, boolean owner) {
    StringJoiner groups = new StringJoiner(",");
    if (caller != null) {
      caller.groups().forEach(group -> groups.add(encoded(group)));
    }
    return Reply.empty(200)
        .with(USER, caller == null ? "" : encoded(caller.getName()))
        .with(OWNER, Boolean.toString(owner))
        .with(GROUPS, groups.toString());
  }

  /** No trimming, splitting or wrong charset on the way may turn one name into another. */
  private static String encoded(String name) {
    return Text.percentEncode(name, IN_NAMES);
  }
}
