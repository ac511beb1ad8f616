package dev.gatehouse.internal.admin.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.internal.admin.model.Credential.Scheme;
import dev.gatehouse.internal.admin.model.Model.Person;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.SshSigner;
import java.time.Clock;
import java.util.Base64;
import java.util.List;

/** Says how each scheme's credential goes on a request. */
final class Presenters {
  private Presenters() {}

  static Credential bearer(Scheme scheme, Person owner, long step, String text) {
    String kind = scheme == Scheme.MACAROON ? "Macaroon " : "Bearer ";
    return new Credential(
        scheme,
        owner,
        step,
        text,
        (node, ask) -> {
          Http.Request request = node.request(ask.method(), ask.path());
          return scheme.isToken()
              ? request.token(text)
              : request.header("Authorization", kind + text);
        });
  }

  /** Outside a login it goes in Basic. */
  static Credential appPassword(Person owner, long step, String id, String secret) {
    Credential credential =
        new Credential(
            Scheme.APP_PASSWORD, owner, step, id, (node, ask) -> inBasic(node, ask, owner, secret));
    credential.secret = secret;
    return credential;
  }

  /** It is good for whichever user of the name has that password. */
  static Credential basic(Person owner, long step, String key) {
    Credential credential =
        new Credential(
            Scheme.BASIC, owner, step, key, (node, ask) -> inBasic(node, ask, owner, key));
    credential.issuedTo = List.of(Model.User.NONE);
    return credential;
  }

  private static Http.Request inBasic(Http node, Model.Ask ask, Person owner, String password) {
    byte[] pair = (owner.path() + ":" + password).getBytes(UTF_8);
    return node.request(ask.method(), ask.path())
        .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
  }

  static Credential cookie(Person owner, long step, String cookie) {
    return new Credential(
        Scheme.BROWSER,
        owner,
        step,
        cookie,
        (node, ask) -> node.request(ask.method(), ask.path()).header("Cookie", cookie));
  }

  static Credential locator(Credential token, long step, String locator) {
    return new Credential(
        Scheme.LOCATOR,
        token.owner,
        step,
        locator,
        (node, ask) -> node.get("/blocks/" + locator).token(token.handle));
  }

  static Credential s3(Scheme scheme, Person owner, long step, S3Key key) {
    Credential credential =
        new Credential(
            scheme,
            owner,
            step,
            key.id(),
            (node, ask) ->
                key.at(node).request(ask.method(), "/" + ask.container() + "/o").signed());
    credential.accessKey = key;
    return credential;
  }

  static Credential ssh(
      Person owner, long step, String fingerprint, SshSigner signer, Clock clock) {
    String keyId = "/" + owner.path() + "/keys/" + fingerprint;
    return new Credential(
        Scheme.HTTP_SIGNATURE,
        owner,
        step,
        fingerprint,
        (node, ask) -> {
          String date = SshSigner.date(clock.instant());
          return node.request(ask.method(), ask.path())
              .header("Date", date)
              .header("Authorization", signer.authorization(keyId, "date: " + date));
        });
  }
}
