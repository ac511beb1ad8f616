package dev.gatehouse.internal.credential.jwt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Who issues JWTs and for whom: the claims {@code iss} and {@code aud}.
 *
 * @param discoverable matches a name that is the URL of an auth prefix such as ours
 */
record Issuer(String name, List<String> audience, Pattern discoverable) {
  static Issuer of(Config config) {
    return new Issuer(
        config.text(Setting.JWT_ISSUER),
        Text.commaList(config.text(Setting.JWT_AUDIENCE)),
        // The prefix ends in a slash, which is optional here.
        Pattern.compile("https?://[^/?#\\s][^?#\\s]*" + Pattern.quote(config.authPrefix()) + "?"));
  }

  boolean isDiscoverable() {
    return discoverable.matcher(name).matches();
  }

  /** Returns the URL of a route, for an issuer that is discoverable. */
  String urlOf(String route) {
    return name + (name.endsWith("/") ? "" : "/") + route;
  }

  ObjectNode claims() {
    ObjectNode json = Json.object().put("iss", name);
    if (audience.size() == 1) {
      json.put("aud", audience.get(0));
    } else if (!audience.isEmpty()) {
      audience.forEach(json.putArray("aud")::add);
    }
    return json;
  }

  /** A name from before discovery was turned on counts too, so that doing so logs nobody out. */
  boolean isNamedIn(JsonNode claims) {
    String named = claims.path("iss").textValue();
    return name.equals(named)
        || (named != null
            && claims.has("binding")
            && claims.has("sid")
            && isDiscoverable()
            && !discoverable.matcher(named).matches());
  }

  /** A missing audience on either side passes, so that setting one logs nobody out. */
  boolean accepts(JsonNode claims) {
    JsonNode aud = claims.path("aud");
    Stream<JsonNode> named = aud.isArray() ? Json.values(aud) : Stream.of(aud);
    return isNamedIn(claims)
        && (audience.isEmpty()
            || aud.isMissingNode()
            || named.map(JsonNode::asText).anyMatch(audience::contains));
  }
}
