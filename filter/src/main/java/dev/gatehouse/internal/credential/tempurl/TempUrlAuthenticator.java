package dev.gatehouse.internal.credential.tempurl;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.credential.Authenticator;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.HeaderSpellings;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.SignedScope;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.policy.aws.Verdict;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Verifies a temporary URL, or a file of a signed form. Its caller is no user and no owner. */
public record TempUrlAuthenticator(KeyVerifier verifier, Proxies proxies, Clock clock)
    implements Authenticator {
  static final String NAME = "temp-url";

  /** One answer for every cause, as in Swift. */
  private static final String INVALID = "Temp URL invalid";

  /** With one of these, a write would read another object, or store a pointer to it. */
  private static final List<String> REFERRING =
      List.of("X-Copy-From", "X-Object-Manifest", "X-Symlink-Target", "X-Static-Large-Object");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Verdict verify(HttpServletRequest request) {
    if (request instanceof FormFile file) {
      KeyVerifier.Signer signer = file.form().verify(verifier);
      return new Verified(callerOf(signer, "PUT", file.object()));
    }
    String query = request.getQueryString();
    if (!TempUrl.isIn(query)) {
      return NotMine.INSTANCE;
    }
    Resource resource = verifier.resourceAt(RequestPath.of(request).decoded()).orElse(null);
    if (resource == null) {
      return NotMine.INSTANCE;
    }
    TempUrl url =
        TempUrl.parse(query).filter(sent -> isUsable(sent, request, resource)).orElse(null);
    String method = request.getMethod();
    Optional<KeyVerifier.Signer> signer =
        url == null
            ? Optional.empty()
            : verifier.signerOf(url.signature(), url.messagesFor(method, resource), resource);
    if (url == null || signer.isEmpty()) {
      // Where we have no keys, the application may have its own.
      return verifier.hasKeys(resource) ? new Refused(401, INVALID) : new Foreign(INVALID);
    }
    refuseOverreach(request, query);
    return new Narrowed(
        callerOf(signer.get(), method, resource),
        new TempUrlRequest(request, url, requireNonNull(resource.object())));
  }

  private boolean isUsable(TempUrl url, HttpServletRequest request, Resource resource) {
    return resource.object() != null
        && clock.instant().getEpochSecond() < url.expires()
        && url.admits(proxies.clientAddress(request));
  }

  private static void refuseOverreach(HttpServletRequest request, String query) {
    Stream<String> refused =
        Set.of("GET", "HEAD").contains(request.getMethod())
            ? Stream.empty()
            : REFERRING.stream().filter(header -> has(request, header));
    if (request.getAttribute(Attributes.PASSED_AS_SENT) != null) {
      // What is otherwise dropped.
      refused =
          Stream.of(
                  refused,
                  TempUrlRequest.DROPPED.stream().filter(header -> has(request, header)),
                  TempUrl.otherParametersIn(query).map(name -> "?" + Text.printable(name)))
              .flatMap(names -> names);
    }
    Optional<String> first = refused.findFirst();
    if (first.isPresent()) {
      throw Refusal.badRequest("A temporary URL cannot be used with " + first.get());
    }
  }

  private static boolean has(HttpServletRequest request, String header) {
    return !HeaderSpellings.valuesOf(request, header).isEmpty();
  }

  private static Caller callerOf(KeyVerifier.Signer signer, String method, Resource object) {
    String path = "/v1/" + object.account() + "/" + object.container() + "/" + object.object();
    // No user can have this name, and without groups no ACL or route can name it.
    return Caller.asserted(new UserName(signer.account(), "." + NAME), List.of(), object.account())
        .restrictedTo(new SignedScope(method, path, signer.keyHome()));
  }
}
