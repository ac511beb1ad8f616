package dev.gatehouse.internal.oidc.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.crypto.Secrets;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A sign-in that is under way, which only its browser's cookie records. The state, the nonce and
 * the verifier are digests of all of it and of its provider, so a cookie that was altered, or that
 * is shown for another provider, matches no answer.
 *
 * @param expires in seconds since the epoch
 */
record Attempt(String secret, long expires, Destination destination) {
  private static final Duration LIFETIME = Duration.ofMinutes(15);
  private static final Pattern FORM =
      Pattern.compile("(\\w+)\\.([0-9]{1,12})\\.([as])\\.([\\w-]*)");

  static Attempt start(Destination destination, Instant now) {
    return new Attempt(Secrets.randomHex(), now.plus(LIFETIME).getEpochSecond(), destination);
  }

  /** Returns the browser's attempt, which may have expired. */
  static Optional<Attempt> of(HttpServletRequest request) {
    return Stream.ofNullable(request.getCookies())
        .flatMap(Stream::of)
        .filter(cookie -> cookie.getName().equals(cookieName(request)))
        .flatMap(cookie -> parse(cookie.getValue()).stream())
        .findFirst();
  }

  private static Optional<Attempt> parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String next = new Base64URL(parts.group(4)).decodeToString();
    Destination destination = new Destination(parts.group(3).equals("a"), next);
    return Optional.of(new Attempt(parts.group(1), Long.parseLong(parts.group(2)), destination));
  }

  boolean isAnsweredBy(String state, Provider provider, Instant now) {
    return now.getEpochSecond() < expires && Secrets.equal(state, state(provider));
  }

  String state(Provider provider) {
    return derive("state", provider);
  }

  String nonce(Provider provider) {
    return derive("nonce", provider);
  }

  CodeVerifier verifier(Provider provider) {
    return new CodeVerifier(derive("verifier", provider));
  }

  private String derive(String purpose, Provider provider) {
    byte[] message = (purpose + " " + provider.uuid()).getBytes(UTF_8);
    return Secrets.hex(Secrets.hmac("HmacSHA256", text().getBytes(UTF_8), message));
  }

  private String text() {
    return "%s.%s.%s.%s"
        .formatted(
            secret,
            expires,
            destination.isAdminPage() ? "a" : "s",
            Base64URL.encode(destination.next()));
  }

  /** Returns the value of {@code Set-Cookie}. */
  String setCookie(HttpServletRequest request) {
    return cookie(text(), LIFETIME, request);
  }

  static String clearCookie(HttpServletRequest request) {
    return cookie("", Duration.ZERO, request);
  }

  /** Under {@code SameSite=Strict} it would not come back with the provider's redirect. */
  private static String cookie(String value, Duration lifetime, HttpServletRequest request) {
    return "%s=%s; Path=/; Max-Age=%s; HttpOnly; SameSite=Lax%s"
        .formatted(
            cookieName(request), value, lifetime.toSeconds(), request.isSecure() ? "; Secure" : "");
  }

  /** The prefix keeps a sibling host from planting an attempt of its own. */
  private static String cookieName(HttpServletRequest request) {
    return request.isSecure() ? "__Host-gatehouse-sso" : "gatehouse-sso";
  }

  /** Leaves out the secret. */
  @Override
  public String toString() {
    return destination.toString();
  }
}
