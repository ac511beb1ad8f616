package dev.gatehouse.internal.identity;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Json;
import java.time.Instant;
import java.util.List;

/**
 * Who a user is to the identity provider that made it, and what came of its last sign-in there.
 *
 * @param provider the name, in the user's account, of the one that it last signed in through
 * @param groups the account groups that the claims gave it
 * @param vouchedUntil when its credentials lapse, unless it signs in again
 */
public record ExternalIdentity(
    String provider, String issuer, String subject, List<String> groups, Instant vouchedUntil) {
  static ExternalIdentity parse(JsonNode json) {
    return new ExternalIdentity(
        Json.text(json, "provider"),
        Json.text(json, "issuer"),
        Json.text(json, "subject"),
        Json.texts(json, "groups"),
        Json.time(json, "vouched_until"));
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.object().put("provider", provider).put("issuer", issuer).put("subject", subject);
    groups.forEach(json.putArray("groups")::add);
    return json.put("vouched_until", vouchedUntil.toString());
  }

  public boolean isSamePersonAs(ExternalIdentity other) {
    return issuer.equals(other.issuer) && subject.equals(other.subject);
  }

  public ExternalIdentity lapsed() {
    return new ExternalIdentity(provider, issuer, subject, groups, Instant.EPOCH);
  }
}
