package dev.gatehouse.internal.credential.browser;

import static dev.gatehouse.internal.credential.browser.SignInPages.escape;

import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.totp.QrEncoder;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.UserName;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The HTML of {@link SecondStep}. It runs no script. */
public final class SecondStepPages {
  private static final String FIELDS =
      """
      <input type="hidden" name="ticket" value="%s">
      <label for="code">%s</label>
      <input id="code" name="code" autocomplete="one-time-code" autocapitalize="none" \
      spellcheck="false" required autofocus>
      """;
  private static final String SET_UP =
      """
      <p>Your account asks for a second factor. Add this to your authenticator app.</p>
      %s<p>Or <a href="%s">open it in the app</a>, or type the key <code id="key">%s</code></p>
      """;
  private static final String QR_CODE =
      """
      <svg role="img" aria-label="QR code" viewBox="0 0 %1$s %1$s" shape-rendering="crispEdges">\
      <rect width="%1$s" height="%1$s" fill="#fff"/><path d="%2$s"/></svg>
      """;
  private static final String RECOVERY_CODES =
      """
      <p>Each signs you in once without the app. They cannot be shown again.</p>
      <pre>%s</pre>
      """;
  private static final String LINK = "<p><a href=\"%s\">%s</a></p>\n";

  private final SignInAddresses addresses;
  private final SignInPages pages;
  private final Supplier<Optional<QrEncoder>> qrEncoder;

  /** Without an encoder, the key is shown only as text and as a link. */
  public SecondStepPages(
      Config config, SignInAddresses addresses, Supplier<Optional<QrEncoder>> qrEncoder) {
    this.addresses = addresses;
    this.qrEncoder = qrEncoder;
    pages = new SignInPages(config, addresses);
  }

  Reply askForCode(
      HttpServletRequest request,
      StepTickets.Ticket ticket,
      String next,
      @Nullable Refusal failure) {
    Totp proposed = ticket.proposed();
    String label =
        proposed == null ? "Code from your app, or a recovery code" : "Code from the app";
    String fields = FIELDS.formatted(escape(ticket.text()), label);
    String to = addresses.afterSignIn(next, request);
    String form = pages.form(request, SecondStep.ROUTE, to, fields, "Sign in");
    return proposed == null
        ? pages.page(request, "Enter your code", failure, form, null)
        : pages.page(
            request,
            "Set up a second factor",
            failure,
            setUp(proposed, ticket.user()) + form,
            null);
  }

  private String setUp(Totp totp, UserName user) {
    String uri = totp.uri(user);
    String picture =
        qrEncoder
            .get()
            .flatMap(encoder -> encoder.draw(uri))
            .map(drawn -> QR_CODE.formatted(drawn.size(), drawn.path()))
            .orElse("");
    return SET_UP.formatted(picture, escape(uri), totp.secret().replaceAll("(.{4})(?=.)", "$1 "));
  }

  Reply showRecoveryCodes(HttpServletRequest request, List<String> codes, String next) {
    String content =
        RECOVERY_CODES.formatted(String.join("\n", codes))
            + LINK.formatted(escape(addresses.afterSignIn(next, request)), "Continue");
    return pages.page(request, "Save your recovery codes", null, content, null);
  }

  Reply startAgain(HttpServletRequest request, String next) {
    String link =
        addresses.hasPage()
            ? LINK.formatted(escape(addresses.page(next, request)), "Sign in again")
            : "";
    return pages.page(
        request, "Sign in", Refusal.unauthorized("This sign-in has expired"), link, null);
  }

  Reply goOn(HttpServletRequest request, String next) {
    return Reply.seeOther(addresses.afterSignIn(next, request));
  }
}
