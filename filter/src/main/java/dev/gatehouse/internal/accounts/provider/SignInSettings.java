package dev.gatehouse.internal.accounts.provider;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * How people sign in through a provider.
 *
 * @param nameClaim the claim that names a new user
 * @param groups the account's group for each value of {@code groupsClaim} that counts
 * @param adminClaims what makes a user an admin of the account. If it is empty, nothing does
 * @param credentialLife how long a user's app passwords and access keys work after a sign-in
 */
public record SignInSettings(
    String clientId,
    List<String> scopes,
    String nameClaim,
    String groupsClaim,
    Map<String, String> groups,
    ClaimRules adminClaims,
    Duration credentialLife) {
  static final List<String> FIELDS =
      List.of(
          "client_id",
          "scopes",
          "name_claim",
          "groups_claim",
          "groups",
          "admin_claims",
          "credential_life");

  private static final List<String> USUAL_SCOPES = List.of("openid", "profile", "email");
  private static final Pattern SCOPE = Pattern.compile("[!#-\\[\\]-~]+");
  private static final Duration USUAL_LIFE = Duration.ofDays(30);
  private static final Duration LONGEST_LIFE = Duration.ofDays(3650);

  static SignInSettings parse(JsonNode json) {
    List<String> scopes = json.has("scopes") ? Json.texts(json, "scopes") : USUAL_SCOPES;
    require(
        scopes.contains("openid") && scopes.stream().allMatch(SCOPE.asMatchPredicate()),
        "scopes must be a list of single words that has openid");
    return new SignInSettings(
        word(json, "client_id", ""),
        scopes,
        word(json, "name_claim", "preferred_username"),
        word(json, "groups_claim", "groups"),
        groupsIn(json),
        ClaimRules.parse(json, "admin_claims"),
        lifeIn(json));
  }

  private static String word(JsonNode json, String field, String usual) {
    String text = json.has(field) ? Json.text(json, field) : usual;
    require(
        !text.isBlank() && !Text.hasControl(text),
        field + " cannot be empty or have a control character");
    return text;
  }

  private static Map<String, String> groupsIn(JsonNode json) {
    JsonNode given = json.path("groups");
    require(
        given.isMissingNode()
            || (given.isObject() && Json.values(given).allMatch(JsonNode::isTextual)),
        "groups must map each of the provider's groups to the name of one in the account");
    Map<String, String> groups = new LinkedHashMap<>();
    Json.forEachField(given, (theirs, ours) -> groups.put(theirs, ours.asText()));
    return Collections.unmodifiableMap(groups);
  }

  private static Duration lifeIn(JsonNode json) {
    JsonNode seconds = json.path("credential_life");
    if (seconds.isMissingNode()) {
      return USUAL_LIFE;
    }
    require(
        seconds.isInt() && seconds.asInt() >= 1 && seconds.asInt() <= LONGEST_LIFE.toSeconds(),
        "credential_life must be a whole number of seconds, from 1 to " + LONGEST_LIFE.toSeconds());
    return Duration.ofSeconds(seconds.asInt());
  }

  void addTo(ObjectNode json) {
    json.put("client_id", clientId);
    scopes.forEach(json.putArray("scopes")::add);
    json.put("name_claim", nameClaim).put("groups_claim", groupsClaim);
    groups.forEach(json.putObject("groups")::put);
    json.set("admin_claims", adminClaims.toJson());
    json.put("credential_life", credentialLife.toSeconds());
  }
}
