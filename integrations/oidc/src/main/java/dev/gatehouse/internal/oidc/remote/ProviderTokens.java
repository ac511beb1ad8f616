package dev.gatehouse.internal.oidc.remote;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.http.Refusal;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks what every token of a provider must pass: algorithm, signature, issuer, times and subject.
 * Its audience, its nonce and the provider's required claims are for the caller to check.
 */
public record ProviderTokens(ProviderClient client, Clock clock) {
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);
  private static final Set<JWSAlgorithm> ALGORITHMS =
      Set.of(
          JWSAlgorithm.RS256,
          JWSAlgorithm.RS384,
          JWSAlgorithm.RS512,
          JWSAlgorithm.PS256,
          JWSAlgorithm.PS384,
          JWSAlgorithm.PS512,
          JWSAlgorithm.ES256,
          JWSAlgorithm.ES384,
          JWSAlgorithm.ES512);

  /** A token that is not to be believed. The message never quotes it. */
  public static final class InvalidToken extends Refusal {
    private final boolean expired;

    private InvalidToken(String what, boolean expired) {
      super(401, "The token " + what);
      this.expired = expired;
    }

    public boolean isExpired() {
      return expired;
    }
  }

  /** A token that has been read, and not yet checked. */
  public static final class UnverifiedToken {
    private final SignedJWT jwt;
    private final JWTClaimsSet claims;

    /** Throws {@link InvalidToken}. */
    public UnverifiedToken(String text) {
      try {
        jwt = SignedJWT.parse(text);
        claims = jwt.getJWTClaimsSet();
      } catch (ParseException | RuntimeException e) {
        // The library answers some malformed headers with unchecked exceptions.
        throw invalid("is not a signed JWT");
      }
    }

    /** Google documents that it may leave the scheme out. */
    public boolean namesIssuerOf(Provider provider) {
      String issuer = claims.getIssuer();
      return provider
          .issuer()
          .equals("accounts.google.com".equals(issuer) ? "https://" + issuer : issuer);
    }
  }

  /** What a provider has signed, and with which key. */
  public record VerifiedToken(JWTClaimsSet claims, JWK key) {}

  /** Throws {@link InvalidToken}, or {@link ProviderFailure} if the keys cannot be had. */
  public VerifiedToken verify(Provider provider, UnverifiedToken token) {
    JWSHeader header = token.jwt.getHeader();
    if (!ALGORITHMS.contains(header.getAlgorithm())) {
      throw invalid("must be signed with RSA or ECDSA");
    }
    if (!token.namesIssuerOf(provider)) {
      throw invalid("is from another issuer");
    }
    JWK key =
        client.keys(provider, JWKMatcher.forJWSHeader(keyNamedBy(header))::matches).stream()
            .filter(candidate -> isSignedBy(token.jwt, candidate))
            .findFirst()
            .orElseThrow(() -> invalid("is not signed by a key of the provider"));
    checkTimes(token.claims);
    String subject = token.claims.getSubject();
    if (subject == null || subject.isEmpty()) {
      throw invalid("has no subject");
    }
    return new VerifiedToken(token.claims, key);
  }

  /** Whatever else a header says of its key, such as a URL or the key itself, is not used. */
  private static JWSHeader keyNamedBy(JWSHeader header) {
    return new JWSHeader.Builder(header.getAlgorithm()).keyID(header.getKeyID()).build();
  }

  private static boolean isSignedBy(SignedJWT jwt, JWK key) {
    try {
      return jwt.verify(
          key instanceof RSAKey rsa ? new RSASSAVerifier(rsa) : new ECDSAVerifier(key.toECKey()));
    } catch (JOSEException e) {
      return false;
    }
  }

  private void checkTimes(JWTClaimsSet claims) {
    Instant now = clock.instant();
    Date expires = claims.getExpirationTime();
    if (expires == null) {
      throw invalid("has no expiry");
    }
    if (!expires.toInstant().isAfter(now.minus(CLOCK_SKEW))) {
      throw new InvalidToken("has expired", true);
    }
    if (Stream.of(claims.getNotBeforeTime(), claims.getIssueTime())
        .anyMatch(time -> isAfter(time, now.plus(CLOCK_SKEW)))) {
      throw invalid("is not valid yet");
    }
  }

  private static boolean isAfter(@Nullable Date time, Instant limit) {
    return time != null && time.toInstant().isAfter(limit);
  }

  private static InvalidToken invalid(String what) {
    return new InvalidToken(what, false);
  }
}
