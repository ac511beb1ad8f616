package dev.gatehouse.internal.policy.aws;

import dev.gatehouse.internal.text.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One key under one operator of a {@code Condition}.
 *
 * @param ifAbsent whether it holds for a request without the key
 * @param pinsCaller whether only callers that it names can meet it
 */
record KeyCondition(
    AwsKey key, Operator.Test test, boolean negated, boolean ifAbsent, boolean pinsCaller) {
  private static final String ANY = "ForAnyValue:";
  private static final String ALL = "ForAllValues:";
  private static final String IF_EXISTS = "IfExists";
  private static final String NULL = "Null";
  private static final Set<AwsKey> NAMING_KEYS =
      Set.of(AwsKey.PRINCIPAL_ACCOUNT, AwsKey.PRINCIPAL_ARN, AwsKey.USER_ID);

  static List<KeyCondition> parseAll(Element block, boolean variables) {
    List<KeyCondition> conditions = new ArrayList<>();
    if (block.exists() && !(block.json().isObject() && block.json().isEmpty())) {
      for (String operator : block.names()) {
        Element keys = block.get(operator);
        for (String key : keys.names()) {
          conditions.add(
              operator.equals(NULL)
                  ? parseNull(key, keys.get(key))
                  : parse(operator, keys, key, variables));
        }
      }
    }
    return List.copyOf(conditions);
  }

  private static KeyCondition parseNull(String key, Element values) {
    Operator.Test asksAbsence = Operator.booleans(values.items());
    return new KeyCondition(
        AwsKey.named(key, values),
        (value, evaluation) -> asksAbsence.matches("false", evaluation),
        false,
        values.items().stream().anyMatch(value -> value.scalar().equalsIgnoreCase("true")),
        false);
  }

  private static KeyCondition parse(String name, Element keys, String keyName, boolean variables) {
    String set = Stream.of(ANY, ALL).filter(name::startsWith).findFirst().orElse("");
    boolean ifExists = name.endsWith(IF_EXISTS);
    String bare = name.substring(set.length(), name.length() - (ifExists ? IF_EXISTS.length() : 0));
    Operator operator = Operator.BY_NAME.get(bare);
    if (operator == null) {
      throw keys.unknown(
          "operator",
          name,
          Stream.concat(Operator.BY_NAME.keySet().stream().sorted(), Stream.of(NULL)).toList());
    }
    Element values = keys.get(keyName);
    AwsKey key = AwsKey.named(keyName, values);
    if (!key.isComparableAs(operator.type())) {
      throw values.error(bare + " cannot compare " + key);
    }
    Operator.Test test = operator.compiler().compile(values.items(), variables);
    boolean ifAbsent = ifExists || set.equals(ALL) || (set.isEmpty() && operator.negated());
    boolean pins =
        !ifAbsent
            && !operator.negated()
            && values.items().stream().allMatch(value -> isFixed(key, value.scalar()));
    return new KeyCondition(key, test, operator.negated(), ifAbsent, pins);
  }

  /** As at Amazon, a range wider than /8, or /32 in IPv6, is as good as everyone. */
  private static boolean isFixed(AwsKey key, String value) {
    if (key == AwsKey.SOURCE_IP) {
      return Network.parse(value)
          .filter(range -> range.bits() >= (range.isV4() || range.high() == 0 ? 104 : 32))
          .isPresent();
    }
    return NAMING_KEYS.contains(key)
        && !value.equalsIgnoreCase(AwsRequest.ANONYMOUS)
        && Stream.of("*", "?", "${").noneMatch(value::contains);
  }

  boolean holds(Evaluation evaluation) {
    String value = evaluation.value(key);
    return value == null ? ifAbsent : test.matches(value, evaluation) != negated;
  }
}
