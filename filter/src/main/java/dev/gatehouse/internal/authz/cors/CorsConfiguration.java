package dev.gatehouse.internal.authz.cors;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A bucket's CORS rules, of which the first that matches decides.
 *
 * @param json the rules as they were given, in the form that {@code aws s3api} uses
 */
public record CorsConfiguration(List<CorsRule> rules, String json) {
  private static final int MAX_RULES = 100;

  /** They all go into one header of a reply. */
  private static final int MAX_EXPOSED_LENGTH = 2048;

  private static final List<String> METHODS = List.of("GET", "HEAD", "PUT", "POST", "DELETE");
  private static final List<String> FIELDS =
      List.of(
          "ID",
          "AllowedOrigins",
          "AllowedMethods",
          "AllowedHeaders",
          "ExposeHeaders",
          "MaxAgeSeconds");

  /** Throws {@link IllegalArgumentException} with a clause that names the rule. */
  public static CorsConfiguration parse(JsonNode json) {
    Json.checkFields(json, List.of("CORSRules"));
    JsonNode list = json.path("CORSRules");
    require(
        list.isArray() && !list.isEmpty() && list.size() <= MAX_RULES,
        "it must have 1 to " + MAX_RULES + " rules");
    List<CorsRule> rules = new ArrayList<>();
    for (JsonNode rule : list) {
      try {
        rules.add(ruleOf(rule));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "in rule " + (rules.size() + 1) + ", " + Text.printable("" + e.getMessage()), e);
      }
    }
    return new CorsConfiguration(List.copyOf(rules), json.toString());
  }

  private static CorsRule ruleOf(JsonNode json) {
    Json.checkFields(json, FIELDS);
    require(!json.has("ID") || json.path("ID").isTextual(), "the ID must be a string");
    JsonNode age = json.path("MaxAgeSeconds");
    require(
        age.isMissingNode() || (age.isInt() && age.asInt() >= 0),
        "MaxAgeSeconds must be a whole number");
    CorsRule rule =
        new CorsRule(
            listIn(json, "AllowedOrigins"),
            listIn(json, "AllowedMethods"),
            listIn(json, "AllowedHeaders"),
            listIn(json, "ExposeHeaders"),
            age.isMissingNode() ? null : age.asInt());
    require(
        !rule.origins().isEmpty() && !rule.methods().isEmpty(),
        "an origin and a method must be allowed");
    requireEach(rule.methods(), METHODS::contains, "none of " + String.join(", ", METHODS));
    requireEach(
        rule.origins(),
        origin -> origin.matches("(?:[!-~&&[^/]]+://)?[!-~&&[^/,]]+") && hasOneStarAtMost(origin),
        "no origin such as https://*.example.com, without a path and with at most one *");
    requireEach(
        rule.headers(),
        name -> CorsRule.isHeaderName(name) && hasOneStarAtMost(name),
        "no header's name with at most one *");
    requireEach(rule.exposed(), CorsRule::isHeaderName, "no header's name");
    require(
        rule.exposed().stream().mapToInt(String::length).sum() <= MAX_EXPOSED_LENGTH,
        "the names of the exposed headers are over " + MAX_EXPOSED_LENGTH + " characters");
    return rule;
  }

  private static List<String> listIn(JsonNode rule, String field) {
    return rule.has(field) ? Json.texts(rule, field) : List.of();
  }

  private static void requireEach(List<String> values, Predicate<String> good, String complaint) {
    values.forEach(value -> require(good.test(value), "'" + value + "' is " + complaint));
  }

  private static boolean hasOneStarAtMost(String pattern) {
    return pattern.indexOf('*') == pattern.lastIndexOf('*');
  }
}
