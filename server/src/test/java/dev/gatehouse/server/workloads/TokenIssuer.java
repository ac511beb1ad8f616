package dev.gatehouse.server.workloads;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.net.URLEncoder;
import java.time.Clock;

/** Signs tokens as a platform does. Its keys are always pasted, so its issuer is never called. */
public record TokenIssuer(String issuer, RSAKey key) {
  public static final TokenIssuer KUBERNETES = of("https://kubernetes.default.svc.cluster.local");
  public static final TokenIssuer GITHUB = of("https://token.actions.githubusercontent.com");

  /** Every key has the same id, as nothing keeps two platforms' keys from having. */
  private static TokenIssuer of(String issuer) {
    try {
      return new TokenIssuer(issuer, new RSAKeyGenerator(2048).keyID("k").generate());
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
  }

  public String jwks() {
    return new JWKSet(key.toPublicJWK()).toString();
  }

  /** Returns the body that makes it a provider. */
  public String settings() {
    return "{\"issuer\": \"%s\", \"jwks\": %s}".formatted(issuer, jwks());
  }

  public JWTClaimsSet.Builder claims(Clock clock, String audience, String subject) {
    long now = clock.instant().getEpochSecond();
    return new JWTClaimsSet.Builder()
        .issuer(issuer)
        .audience(audience)
        .subject(subject)
        .claim("iat", now)
        .claim("nbf", now)
        .claim("exp", now + 600);
  }

  public String sign(JWTClaimsSet.Builder claims) {
    SignedJWT jwt =
        new SignedJWT(new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("k").build(), claims.build());
    try {
      jwt.sign(new RSASSASigner(key));
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
    return jwt.serialize();
  }

  /** Starts an {@code AssumeRoleWithWebIdentity}. {@code more} is added to its form. */
  public static Http.Request trade(
      Http http, String account, String role, String token, String more) {
    return http.post("/")
        .header("Content-Type", "application/x-www-form-urlencoded; charset=utf-8")
        .body(
            "Action=AssumeRoleWithWebIdentity&Version=2011-06-15&RoleSessionName=run-7&RoleArn=%s&WebIdentityToken=%s%s"
                .formatted(
                    URLEncoder.encode("arn:aws:iam::" + account + ":role/" + role, UTF_8),
                    URLEncoder.encode(token, UTF_8),
                    more));
  }

  public static S3Key keyIn(Http.Response reply, Http http, Clock clock) {
    return new S3Key(
        http,
        clock,
        S3Key.elements(reply.expect(200), "AccessKeyId").get(0),
        S3Key.elements(reply, "SecretAccessKey").get(0),
        S3Key.elements(reply, "SessionToken").get(0));
  }
}
