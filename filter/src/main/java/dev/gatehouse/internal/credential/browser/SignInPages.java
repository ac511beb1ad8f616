package dev.gatehouse.internal.credential.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** The HTML of signing in and out. Each page is a form inside one frame, and needs no script. */
public final class SignInPages {
  private static final String STYLE = resource("sign-in.css");

  /** It has no {@code form-action}, which browsers apply to every redirect after the form too. */
  private static final String POLICY =
      "default-src 'none'; style-src 'self' 'sha256-%s'; img-src 'self' data:; font-src 'self';"
              .formatted(sha256(STYLE))
          + " base-uri 'none'; frame-ancestors 'none'";

  private static final String FRAME =
      """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="robots" content="noindex">
      <title>%1$s</title>
      <link rel="icon" href="data:,">
      <style>%2$s</style>
      %3$s</head>
      <body>
      <main>
      <h1>%1$s</h1>
      %4$s</main>
      </body>
      </html>
      """;

  private static final String FORM =
      """
      <form method="post" action="%s">
      <input type="hidden" name="next" value="%s">
      %s<button type="submit">%s</button>
      </form>
      """;

  private static final String PASSWORD_FIELDS =
      """
      <label for="username">User</label>
      <input id="username" name="username" value="%s" placeholder="account:user" \
      autocomplete="username" autocapitalize="none" spellcheck="false" required%s>
      <label for="password">Password</label>
      <input id="password" name="password" type="password" autocomplete="current-password" \
      required%s>
      """;

  private final SignInAddresses addresses;
  private final @Nullable String stylesheet;

  public SignInPages(Config config, SignInAddresses addresses) {
    this.addresses = addresses;
    stylesheet = config.find(Setting.LOGIN_STYLESHEET).orElse(null);
  }

  /** Returns the sign-in page, which says why the last try failed if one did. */
  Reply signIn(
      HttpServletRequest request, String username, String next, @Nullable Refusal failure) {
    String fields =
        PASSWORD_FIELDS.formatted(
            escape(username),
            username.isEmpty() ? " autofocus" : "",
            username.isEmpty() ? "" : " autofocus");
    String to = addresses.afterSignIn(next, request);
    String other =
        addresses.singleSignOn(to, request).map(url -> link(url, "Use single sign-on")).orElse("");
    return page(request, "Sign in", failure, form(request, "login", to, fields, "Sign in") + other);
  }

  public static String link(String url, String text) {
    return "<p><a href=\"%s\">%s</a></p>\n".formatted(escape(url), text);
  }

  Reply signOut(HttpServletRequest request, String next) {
    String to = addresses.afterSignOut(next, request);
    return page(request, "Sign out", null, form(request, "logout", to, "", "Sign out"));
  }

  public String form(
      HttpServletRequest request, String route, String next, String fields, String button) {
    return FORM.formatted(escape(addresses.route(route, request)), escape(next), fields, button);
  }

  private Reply page(
      HttpServletRequest request, String title, @Nullable Refusal failure, String content) {
    return page(request, title, failure, content, null);
  }

  /** Returns a page that may run {@code script}, and no other. */
  public Reply page(
      HttpServletRequest request,
      String title,
      @Nullable Refusal failure,
      String content,
      @Nullable String script) {
    String end = script == null ? "" : "<script>" + script + "</script>\n";
    String policy =
        script == null ? POLICY : POLICY + "; script-src 'sha256-" + sha256(script) + "'";
    String link =
        stylesheet == null
            ? ""
            : "<link rel=\"stylesheet\" href=\"%s\">\n"
                .formatted(escape(request.getContextPath() + stylesheet));
    String alert =
        failure == null ? "" : "<p role=\"alert\">" + escape(failure.reason()) + "</p>\n";
    byte[] html = FRAME.formatted(title, STYLE, link, alert + content + end).getBytes(UTF_8);
    int status = failure == null ? 200 : failure.status();
    Reply reply =
        Reply.bytes(status, "text/html; charset=utf-8", html)
            .with("Content-Security-Policy", policy)
            .with("X-Frame-Options", "DENY")
            // Under no-referrer the form would post "Origin: null", and be refused.
            .with("Referrer-Policy", "same-origin");
    if (status == 401) {
      // HTTP demands a challenge, and browsers open no dialog for this one.
      reply.with("WWW-Authenticate", "Form realm=\"Gatehouse\"");
    }
    return failure == null ? reply : reply.because(failure.reason());
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static String sha256(String text) {
    return Base64.getEncoder()
        .encodeToString(Secrets.digest("SHA-256").digest(text.getBytes(UTF_8)));
  }

  /** A browser hashes a style with its line ends made plain. */
  private static String resource(String name) {
    try (InputStream in = requireNonNull(SignInPages.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
