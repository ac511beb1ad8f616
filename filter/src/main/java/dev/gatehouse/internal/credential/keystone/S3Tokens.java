package dev.gatehouse.internal.credential.keystone;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.credential.s3.S3Authenticator;
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.credential.token.TokenSession;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;
import java.time.Clock;
import java.util.Base64;

/** Tells Swift's {@code s3token} whose signature a request has. It hands out no token or secret. */
record S3Tokens(KeystoneRouter router, TokenBodies bodies, SignerLookup signers, Clock clock) {
  /** No group makes a service, since tenants name their own. */
  static boolean isService(Caller caller) {
    return caller.adminLevel().isAtLeast(AdminLevel.RESELLER_ADMIN) && !caller.isRestricted();
  }

  Reply verify(ApiCall call) throws IOException {
    call.trace().setEvent(AuditEvent.ACCESS);
    // Otherwise anyone with a presigned URL could learn who signed it, and with which roles.
    if (!isService(router.callerOf(call))) {
      throw Refusal.forbidden(
          "Only a service that is a reseller admin may have signatures checked");
    }
    Caller signer = signerOf(call.json().path("credentials"), call).admit();
    if (signer.isRestricted()) {
      throw Refusal.unauthorized(
          "The access key is limited in a way that only Gatehouse can apply");
    }
    // The answer holds for this one request.
    long now = clock.millis();
    ObjectNode token = bodies.describe(new TokenSession(signer, now, now), "ec2credential");
    return Reply.json(200, Json.object().set("token", token));
  }

  private SignerLookup.Signer signerOf(JsonNode credentials, ApiCall call) {
    String id;
    String signature;
    byte[] stringToSign;
    try {
      id = Json.text(credentials, "access");
      signature = Json.text(credentials, "signature");
      stringToSign = Base64.getUrlDecoder().decode(Json.text(credentials, "token"));
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest(
          "The credentials need access, signature, and as token the string to sign in URL-safe base64");
    }
    return signers
        .throttled(
            id, call::trace, () -> S3Authenticator.verify(signers, id, signature, stringToSign))
        .orElseThrow(() -> Refusal.unauthorized("No live access key made this signature"));
  }
}
