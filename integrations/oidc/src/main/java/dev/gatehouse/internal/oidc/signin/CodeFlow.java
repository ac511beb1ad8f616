package dev.gatehouse.internal.oidc.signin;

import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCClaimsRequest;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.claims.ClaimRequirement;
import com.nimbusds.openid.connect.sdk.claims.ClaimsSetRequest;
import dev.gatehouse.internal.accounts.provider.Person;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.accounts.provider.SignInSettings;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.oidc.remote.Discovery;
import dev.gatehouse.internal.oidc.remote.ProviderClient;
import dev.gatehouse.internal.oidc.remote.ProviderFailure;
import dev.gatehouse.internal.oidc.remote.ProviderTokens;
import java.net.URI;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** OpenID Connect's authorization code flow, as the client. Each failure is a {@link Refusal}. */
public record CodeFlow(
    Providers providers, ProviderClient client, ProviderTokens tokens, Clock clock) {
  /**
   * How recently a person must have proved itself to the provider to open the admin page. Without
   * that, any page of this origin could fetch a token by way of the provider's cookie.
   */
  private static final Duration MAX_AGE = Duration.ofMinutes(5);

  private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

  /** Only these are repeated, so that no link can put a text of its own on our page. */
  private static final Set<String> ERRORS =
      Set.of(
          "access_denied",
          "consent_required",
          "interaction_required",
          "invalid_client",
          "invalid_grant",
          "invalid_request",
          "invalid_scope",
          "login_required",
          "server_error",
          "temporarily_unavailable",
          "unauthorized_client",
          "unsupported_grant_type",
          "unsupported_response_type");

  /** Returns where the browser goes to sign in. */
  URI authorizationUrl(Provider provider, Attempt attempt, URI callback) {
    SignInSettings settings = settingsOf(provider);
    boolean mustBeFresh = attempt.destination().isAdminPage();
    return new AuthenticationRequest.Builder(
            ResponseType.CODE,
            Scope.parse(settings.scopes()),
            new ClientID(settings.clientId()),
            callback)
        .endpointURI(endpoint(provider, "authorization", client.discover(provider).authorization()))
        .state(new State(attempt.state(provider)))
        .nonce(new Nonce(attempt.nonce(provider)))
        .codeChallenge(attempt.verifier(provider), CodeChallengeMethod.S256)
        .maxAge(mustBeFresh ? (int) MAX_AGE.toSeconds() : -1)
        .claims(mustBeFresh ? authTimeRequest() : null)
        .build()
        .toURI();
  }

  /** Google knows no {@code max_age}, and sends {@code auth_time} only when asked in this way. */
  private static OIDCClaimsRequest authTimeRequest() {
    ClaimsSetRequest.Entry claim =
        new ClaimsSetRequest.Entry("auth_time").withClaimRequirement(ClaimRequirement.ESSENTIAL);
    return new OIDCClaimsRequest().withIDTokenClaimsRequest(new ClaimsSetRequest().add(claim));
  }

  /** Trades the answer to an attempt, whose state has been checked, for verified claims. */
  Map<String, Object> claims(Provider provider, Attempt attempt, URI callback, ApiCall answer) {
    Discovery discovery = client.discover(provider);
    Optional<String> error = answer.query("error");
    if (error.isPresent()) {
      throw Refusal.unauthorized("The identity provider did not sign you in" + quoted(error.get()));
    }
    if (!answer.query("iss").map(provider.issuer()::equals).orElse(!discovery.sendsIssuer())) {
      throw Refusal.unauthorized("The answer is from another issuer");
    }
    String code =
        answer
            .query("code")
            .filter(not(String::isBlank))
            .orElseThrow(() -> new ProviderFailure(provider, "sent no code"));
    AuthorizationCodeGrant grant =
        new AuthorizationCodeGrant(
            new AuthorizationCode(code), callback, attempt.verifier(provider));
    Map<String, Object> issued = redeem(provider, discovery, grant);
    JWTClaimsSet idToken =
        tokens
            .verify(
                provider, new ProviderTokens.UnverifiedToken(text(provider, issued, "id_token")))
            .claims();
    checkIsFor(attempt, provider, idToken);

    Map<String, Object> claims = new HashMap<>(idToken.getClaims());
    URI userInfo = discovery.userInfo();
    if (userInfo != null && !claims.keySet().containsAll(Person.claimsFor(provider))) {
      userInfo(provider, userInfo, text(provider, issued, "access_token"), idToken.getSubject())
          .forEach(claims::putIfAbsent);
    }
    return claims;
  }

  private Map<String, Object> redeem(
      Provider provider, Discovery discovery, AuthorizationCodeGrant grant) {
    URI url = endpoint(provider, "token", discovery.token());
    ClientID id = new ClientID(settingsOf(provider).clientId());
    TokenRequest.Builder request =
        providers
            .clientSecret(provider)
            .map(
                secret ->
                    new TokenRequest.Builder(
                        url, authentication(discovery, id, new Secret(secret)), grant))
            .orElseGet(() -> new TokenRequest.Builder(url, id, grant));
    HTTPResponse response = client.send(provider, request.build().toHTTPRequest());
    Optional<Map<String, Object>> body = jsonIn(response);
    String error = body.map(json -> String.valueOf(json.get("error"))).orElse("");
    if (error.equals("invalid_grant")) {
      throw Refusal.unauthorized("The provider's code has been used or has expired; sign in again");
    }
    if (!response.indicatesSuccess()) {
      throw new ProviderFailure(
          provider,
          "answered " + response.getStatusCode() + " when asked for a token" + quoted(error));
    }
    return body.orElseThrow(
        () -> new ProviderFailure(provider, "sent no JSON when asked for a token"));
  }

  /** Basic is the standard's default. */
  private static ClientAuthentication authentication(
      Discovery discovery, ClientID id, Secret secret) {
    List<String> methods = discovery.clientAuthMethods();
    return methods.contains("client_secret_post") && !methods.contains("client_secret_basic")
        ? new ClientSecretPost(id, secret)
        : new ClientSecretBasic(id, secret);
  }

  private void checkIsFor(Attempt attempt, Provider provider, JWTClaimsSet idToken) {
    String clientId = settingsOf(provider).clientId();
    List<String> audience = idToken.getAudience();
    Object party = idToken.getClaim("azp");
    if (!audience.contains(clientId)
        || (party == null ? audience.size() > 1 : !party.equals(clientId))) {
      throw Refusal.unauthorized("The token is for another audience");
    }
    if (!(idToken.getClaim("nonce") instanceof String nonce)
        || !Secrets.equal(nonce, attempt.nonce(provider))) {
      throw Refusal.unauthorized("The token has the nonce of another sign-in");
    }
    if (attempt.destination().isAdminPage()) {
      checkIsFresh(idToken);
    }
  }

  /** The request for a fresh login went through the browser, so only the token can be believed. */
  private void checkIsFresh(JWTClaimsSet idToken) {
    if (!(idToken.getClaim("auth_time") instanceof Number time)) {
      throw Refusal.unauthorized(
          "The admin page needs to know when you logged in, and the provider sent no auth_time; its admin must turn that claim on");
    }
    if (time.longValue() < clock.instant().minus(MAX_AGE).minus(CLOCK_SKEW).getEpochSecond()) {
      throw Refusal.unauthorized(
          "The admin page needs a fresh sign-in; sign out at the provider first");
    }
  }

  private Map<String, Object> userInfo(
      Provider provider, URI url, String accessToken, String subject) {
    HTTPResponse response =
        client.send(
            provider, new UserInfoRequest(url, new BearerAccessToken(accessToken)).toHTTPRequest());
    if (!response.indicatesSuccess()) {
      throw new ProviderFailure(
          provider, "answered " + response.getStatusCode() + " when asked for your claims");
    }
    return jsonIn(response)
        .filter(claims -> subject.equals(claims.get("sub")))
        .orElseThrow(
            () -> new ProviderFailure(provider, "sent claims that are not JSON about you"));
  }

  private static Optional<Map<String, Object>> jsonIn(HTTPResponse response) {
    try {
      return Optional.ofNullable(JSONObjectUtils.parse(response.getBody()));
    } catch (ParseException e) {
      return Optional.empty();
    }
  }

  private static String text(Provider provider, Map<String, Object> issued, String field) {
    if (issued.get(field) instanceof String token && token.matches("[!-~]+")) {
      return token;
    }
    throw new ProviderFailure(provider, "sent no " + field);
  }

  private static URI endpoint(Provider provider, String kind, @Nullable URI url) {
    if (url == null) {
      throw new ProviderFailure(provider, "names no " + kind + " endpoint");
    }
    return url;
  }

  private static String quoted(String error) {
    return ERRORS.contains(error) ? " (" + error + ")" : "";
  }

  private static SignInSettings settingsOf(Provider provider) {
    return requireNonNull(provider.settings().signIn());
  }
}
