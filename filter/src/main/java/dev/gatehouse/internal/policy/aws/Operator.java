package dev.gatehouse.internal.policy.aws;

import dev.gatehouse.internal.text.Network;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/**
 * A condition operator, without {@code IfExists} and the set prefixes.
 *
 * @param negated whether it holds when none of the values matches
 */
record Operator(AwsKey.Type type, boolean negated, Operator.Compiler compiler) {
  /** Whether the request's value matches any of a condition's. */
  interface Test {
    boolean matches(String value, Evaluation evaluation);
  }

  /** Reads a condition's values. */
  interface Compiler {
    Test compile(List<Element> values, boolean variables);
  }

  private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9]{1,20}(\\.[0-9]{1,20})?");
  private static final Pattern SECONDS = Pattern.compile("[0-9]{5,12}");

  /** Parsing a value costs about as much as comparing this many characters. */
  private static final int PARSING_STEPS = 200;

  static final Map<String, Operator> BY_NAME = table();

  private static Map<String, Operator> table() {
    Map<String, Operator> table = new HashMap<>();
    addPair(table, "String%sEquals", AwsKey.Type.STRING, strings(false, false));
    addPair(table, "String%sEqualsIgnoreCase", AwsKey.Type.STRING, strings(false, true));
    addPair(table, "String%sLike", AwsKey.Type.STRING, strings(true, false));
    addPair(table, "Arn%sEquals", AwsKey.Type.ARN, strings(true, false));
    addPair(table, "Arn%sLike", AwsKey.Type.ARN, strings(true, false));
    addPair(table, "%sIpAddress", AwsKey.Type.ADDRESS, (values, variables) -> networks(values));
    addOrdered(table, "Numeric", AwsKey.Type.NUMBER, Operator::number, "a number");
    addOrdered(
        table, "Date", AwsKey.Type.DATE, Operator::date, "a time such as 2030-01-31T12:00:00Z");
    table.put(
        "Bool", new Operator(AwsKey.Type.BOOLEAN, false, (values, variables) -> booleans(values)));
    return Map.copyOf(table);
  }

  private static void addPair(
      Map<String, Operator> table, String name, AwsKey.Type type, Compiler compiler) {
    table.put(name.replace("%s", ""), new Operator(type, false, compiler));
    table.put(name.replace("%s", "Not"), new Operator(type, true, compiler));
  }

  private static <T extends Comparable<T>> void addOrdered(
      Map<String, Operator> table,
      String family,
      AwsKey.Type type,
      Function<String, Optional<T>> reader,
      String form) {
    Function<IntPredicate, Compiler> by =
        order -> (values, variables) -> ordered(read(values, reader, form), reader, order);
    addPair(table, family + "%sEquals", type, by.apply(sign -> sign == 0));
    Map.<String, IntPredicate>of(
            "LessThan", sign -> sign < 0,
            "LessThanEquals", sign -> sign <= 0,
            "GreaterThan", sign -> sign > 0,
            "GreaterThanEquals", sign -> sign >= 0)
        .forEach(
            (name, order) -> table.put(family + name, new Operator(type, false, by.apply(order))));
  }

  private static Compiler strings(boolean jokers, boolean ignoreCase) {
    return (values, variables) -> {
      List<Wildcard> patterns =
          values.stream()
              .map(value -> Wildcard.parse(value.scalar(), jokers, variables, value))
              .toList();
      return (value, evaluation) -> {
        for (Wildcard pattern : patterns) {
          if (pattern.matches(value, ignoreCase, evaluation)) {
            return true;
          }
        }
        return false;
      };
    };
  }

  private static <T extends Comparable<T>> Test ordered(
      List<T> bounds, Function<String, Optional<T>> reader, IntPredicate order) {
    return (value, evaluation) -> {
      evaluation.spend(PARSING_STEPS);
      T actual =
          reader
              .apply(value)
              .orElseThrow(
                  () -> new AwsRequest.Undecidable("a number in the request is malformed"));
      return bounds.stream().anyMatch(bound -> order.test(actual.compareTo(bound)));
    };
  }

  private static Test networks(List<Element> values) {
    List<Network> ranges = read(values, Network::parse, "an address or a range such as 10.0.0.0/8");
    return (value, evaluation) -> Network.anyContains(ranges, value);
  }

  static Test booleans(List<Element> values) {
    List<String> wanted =
        read(
            values,
            text -> List.of("true", "false").stream().filter(text::equalsIgnoreCase).findFirst(),
            "true or false");
    return (value, evaluation) -> wanted.contains(value);
  }

  private static <T> List<T> read(
      List<Element> values, Function<String, Optional<T>> reader, String form) {
    return values.stream()
        .map(value -> reader.apply(value.scalar()).orElseThrow(() -> value.expected(form)))
        .toList();
  }

  private static Optional<BigDecimal> number(String text) {
    return NUMBER.matcher(text).matches() ? Optional.of(new BigDecimal(text)) : Optional.empty();
  }

  private static Optional<Instant> date(String text) {
    if (SECONDS.matcher(text).matches()) {
      return Optional.of(Instant.ofEpochSecond(Long.parseLong(text)));
    }
    try {
      return Optional.of(
          text.contains("T")
              ? OffsetDateTime.parse(text).toInstant()
              : LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
