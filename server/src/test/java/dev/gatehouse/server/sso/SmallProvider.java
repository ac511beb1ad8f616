package dev.gatehouse.server.sso;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** An OpenID provider that says what a test tells it to, and holds its client to the protocol. */
public final class SmallProvider implements AutoCloseable {
  public static final String CLIENT = "\"client_id\": \"gatehouse\", \"client_secret\": \"s3cret\"";

  private record Grant(Map<String, String> request, Map<String, Object> claims) {}

  public final String issuer;
  final AtomicInteger tokenRequests = new AtomicInteger();

  /** What to answer at a path, in place of the right thing. */
  final Map<String, String> answers = new ConcurrentHashMap<>();

  volatile Function<Payload, String> signer = this::sign;

  private final Map<String, Grant> grants = new ConcurrentHashMap<>();
  private final ECKey key = newKey();
  private final TestServer server =
      new TestServer("", context -> context.addServlet(new Endpoints(), "/*"));
  private final Clock clock;

  public SmallProvider(Clock clock) {
    this.clock = clock;
    issuer = server.http().base().toString();
  }

  static Map<String, String> queryOf(String url) {
    Map<String, String> query = new HashMap<>();
    URLUtils.parseParameters(URI.create(url).getRawQuery())
        .forEach((name, values) -> query.put(name, values.get(0)));
    return query;
  }

  /**
   * Signs a person in with these claims over the usual ones, and returns the path of the way back.
   */
  public String authorize(String url, Map<String, ?> claims) {
    assertThat(url).startsWith(issuer + "/authorize?");
    Map<String, String> request = queryOf(url);
    assertThat(request)
        .containsEntry("response_type", "code")
        .containsEntry("code_challenge_method", "S256");
    long now = clock.instant().getEpochSecond();
    Map<String, Object> all =
        new HashMap<>(Map.of("iss", issuer, "aud", "gatehouse", "iat", now, "exp", now + 300));
    all.put("nonce", request.get("nonce"));
    if (request.containsKey("max_age")) {
      all.put("auth_time", now);
    }
    all.putAll(claims);
    String code = UUID.randomUUID().toString();
    grants.put(code, new Grant(request, all));
    return "%s?code=%s&state=%s"
        .formatted(
            URI.create(request.get("redirect_uri")).getRawPath(), code, request.get("state"));
  }

  void behave() {
    answers.clear();
    signer = this::sign;
  }

  static ECKey newKey() {
    try {
      return new ECKeyGenerator(Curve.P_256).keyID("k").generate();
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
  }

  private String sign(Payload claims) {
    return sign(claims, key);
  }

  static String sign(Payload claims, ECKey key) {
    JWSObject token =
        new JWSObject(new JWSHeader.Builder(JWSAlgorithm.ES256).keyID("k").build(), claims);
    try {
      token.sign(new ECDSASigner(key));
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
    return token.serialize();
  }

  private final class Endpoints extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      String path = request.getRequestURI();
      Map<String, ?> right =
          switch (path) {
            case "/token" -> token(request);
            case "/keys" -> new JWKSet(key).toJSONObject();
            case "/userinfo" ->
                Map.of("sub", request.getHeader("Authorization").substring("Bearer ".length()));
            default ->
                Map.of(
                    "issuer",
                    issuer,
                    "jwks_uri",
                    issuer + "/keys",
                    "authorization_endpoint",
                    issuer + "/authorize",
                    "token_endpoint",
                    issuer + "/token",
                    "userinfo_endpoint",
                    issuer + "/userinfo");
          };
      response.setStatus(right.containsKey("error") ? 400 : 200);
      response.setContentType("application/json");
      response
          .getOutputStream()
          .write(answers.getOrDefault(path, JSONObjectUtils.toJSONString(right)).getBytes(UTF_8));
    }

    private Map<String, ?> token(HttpServletRequest request) {
      tokenRequests.incrementAndGet();
      if (!("Basic " + Base64.getEncoder().encodeToString("gatehouse:s3cret".getBytes(UTF_8)))
          .equals(request.getHeader("Authorization"))) {
        return Map.of("error", "invalid_client");
      }
      Grant grant = grants.remove(request.getParameter("code"));
      byte[] digest =
          Secrets.digest("SHA-256").digest(request.getParameter("code_verifier").getBytes(UTF_8));
      if (grant == null
          || !Base64URL.encode(digest).toString().equals(grant.request().get("code_challenge"))
          || !request.getParameter("redirect_uri").equals(grant.request().get("redirect_uri"))) {
        return Map.of("error", "invalid_grant");
      }
      return Map.of(
          "id_token",
          signer.apply(new Payload(grant.claims())),
          "access_token",
          grant.claims().get("sub"));
    }
  }

  @Override
  public void close() {
    server.close();
  }
}
