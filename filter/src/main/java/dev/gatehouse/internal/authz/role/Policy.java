package dev.gatehouse.internal.authz.role;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.policy.Rule;
import dev.gatehouse.internal.policy.RuleSyntaxException;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.text.Checks;
import dev.gatehouse.internal.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A named list of rules in an account, or else an AWS document and no rules. */
public record Policy(String name, UUID uuid, List<Rule> rules, @Nullable AwsPolicy document) {
  private static final String DOCUMENT = "document";

  /** What all of an account's rules may cost together, which bounds their memory and time. */
  static final int MAX_COST = 500_000;

  static final String TOO_COSTLY = "the rules of an account can have 500,000 characters in all";

  /** What they may take in memory. Only a change is held to this, so what is stored still loads. */
  static final int MAX_BYTES = 12 << 20;

  static final String TOO_LARGE =
      "the rules of an account can take 12 MB of memory, and a regular expression takes over 1 KB";

  /** Throws {@link IllegalArgumentException} with a clause that names the rule and the position. */
  static List<Rule> parseRules(List<String> texts) {
    return parseRules(texts, MAX_BYTES);
  }

  private static List<Rule> parseRules(List<String> texts, long maxBytes) {
    List<Rule> rules = new ArrayList<>();
    long cost = 0;
    long bytes = 0;
    for (String text : texts) {
      Rule rule;
      try {
        rule = Rule.parse(text);
      } catch (RuleSyntaxException e) {
        throw new IllegalArgumentException(
            "rule " + (rules.size() + 1) + " does not parse " + e.getMessage());
      }
      cost += rule.cost();
      Checks.require(cost <= MAX_COST, TOO_COSTLY);
      bytes += rule.bytes();
      Checks.require(bytes <= maxBytes, TOO_LARGE);
      rules.add(rule);
    }
    return List.copyOf(rules);
  }

  static Policy parse(String name, JsonNode json) {
    UUID uuid = Json.uuid(json, "uuid");
    return json.has(DOCUMENT)
        ? new Policy(name, uuid, List.of(), AwsPolicy.parse(json.get(DOCUMENT)))
        : new Policy(name, uuid, parseRules(Json.texts(json, "rules"), Long.MAX_VALUE), null);
  }

  public boolean hasAwsDeny() {
    return document != null && document.hasDeny();
  }

  int cost() {
    return document != null
        ? document.toString().length()
        : rules.stream().mapToInt(Rule::cost).sum();
  }

  int bytes() {
    return document != null ? document.bytes() : rules.stream().mapToInt(Rule::bytes).sum();
  }

  /** Says, by their numbers, which rules are unlikely to do what was meant. */
  public List<String> warnings() {
    if (document != null) {
      return document.warnings();
    }
    return IntStream.range(0, rules.size())
        .boxed()
        .flatMap(i -> rules.get(i).warnings().stream().map(text -> "Rule " + (i + 1) + ": " + text))
        .toList();
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object().put("uuid", uuid.toString());
    if (document != null) {
      // Without "rules", 0.1.0 takes it for damaged, and lets its roles allow nothing.
      return json.set(DOCUMENT, document.toJson());
    }
    ArrayNode texts = json.putArray("rules");
    rules.forEach(rule -> texts.add(rule.text()));
    return json;
  }
}
