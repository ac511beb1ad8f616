package dev.gatehouse.server.limits;

import static dev.gatehouse.server.workloads.TokenIssuer.KUBERNETES;

import dev.gatehouse.server.sso.SmallProvider;
import dev.gatehouse.server.workloads.TokenIssuer;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.time.Clock;
import java.util.Map;

/** The limits on identity providers, trusts and their tokens. */
final class ProviderLimits extends LimitCases {
  @Limit("An account's identity providers")
  void providers(int count) {
    for (int i = 0; i < count; i++) {
      provider("p" + i, KUBERNETES.settings()).send().expect(201);
    }
    refused(provider("more", KUBERNETES.settings()), count + " providers");
  }

  @Limit("A provider's settings; its pasted keys; its secret")
  void providerSize(int bytes, int keys, int keyBytes, int secret) {
    String claim = "\"required_claims\": {\"a\": \"%s\"}";
    with(claim.formatted(x(bytes - 1000))).send().expect(201);
    refused(with(claim.formatted(x(bytes))), "128 KB");
    String key = KUBERNETES.key().toPublicJWK().toString();
    String set = "{\"issuer\": \"https://sso.invalid\", \"jwks\": {\"keys\": [%s]}}";
    provider("p", set.formatted(joined(keys, ",", i -> key))).send().expect(200);
    refused(provider("p", set.formatted(joined(keys + 1, ",", i -> key))), keys + " keys");
    refused(provider("p", set.formatted(key + ",\"" + x(keyBytes) + "\"")), "64 KB");
    String client = "\"client_id\": \"c\", \"client_secret\": \"%s\"";
    with(client.formatted(x(secret))).send().expect(200);
    refused(with(client.formatted(x(secret + 1))), "4,096");
  }

  @Limit("A role's trusts; the audience or subject of one")
  void trusts(int count, int length) {
    provider("p", KUBERNETES.settings()).send().expect(201);
    trusting(joined(count, ",", i -> trust("s" + i))).send().expect(201);
    refused(trusting(joined(count + 1, ",", i -> trust("s" + i))), count + " trusts");
    trusting(trust(x(length))).send().expect(200);
    refused(trusting(trust(x(length + 1))), length + " characters");
  }

  @Limit("A `WebIdentityToken`; its subject")
  void webIdentityToken(int length, int subject) {
    provider("p", KUBERNETES.settings()).send().expect(201);
    trusting(trust("*")).send().expect(201);
    Http.Response reply = trade(token("\"".repeat(subject), length * 6 / 10)).send();
    S3Key key = TokenIssuer.keyIn(reply, http, Clock.systemUTC());
    key.sts("Action=GetCallerIdentity").send().expect(200);
    refused(trade(token(x(subject + 1), 0)), subject + " bytes");
    refused(trade(x(length + 1)), "20,000");
  }

  @Limit("The subject of a person at a provider")
  void personsSubject(int length) {
    try (SmallProvider sso = new SmallProvider(Clock.systemUTC())) {
      provider("p", "{\"issuer\": \"%s\", %s}".formatted(sso.issuer, SmallProvider.CLIENT))
          .send()
          .expect(201);
      signIn(sso, x(length), "ann").send().expect(303);
      refused(signIn(sso, x(length + 1), "bob"), length + " characters");
      admin("GET", "/bob").send().expect(404);
    }
  }

  private Http.Request signIn(SmallProvider sso, String subject, String name) {
    Http.Response sent =
        http.post("/auth/sso")
            .header("Content-Type", "application/x-www-form-urlencoded")
            .body("account=" + account)
            .send();
    Map<String, String> claims = Map.of("sub", subject, "preferred_username", name);
    return http.get(sso.authorize(sent.header("Location"), claims))
        .header("Cookie", sent.header("Set-Cookie").split(";", 2)[0]);
  }

  private static String token(String subject, int padding) {
    return KUBERNETES.sign(
        KUBERNETES.claims(Clock.systemUTC(), "a", subject).claim("pad", x(padding)));
  }

  private Http.Request trade(String token) {
    return TokenIssuer.trade(http, account, "r", token, "");
  }

  private Http.Request with(String fields) {
    return provider("p", "{" + fields + "," + KUBERNETES.settings().substring(1));
  }

  private Http.Request provider(String name, String body) {
    return admin("PUT", "/.providers/" + name).body(body);
  }

  private Http.Request trusting(String trusts) {
    return admin("PUT", "/.roles/r").body("{\"trust\": [" + trusts + "]}");
  }

  private static String trust(String subject) {
    return "{\"provider\": \"p\", \"audience\": \"a\", \"subject\": \"" + subject + "\"}";
  }
}
