package dev.gatehouse.internal.policy.aws;

import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.gatehouse.internal.text.Text;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the statements of one document, and refuses whatever it does not understand. */
final class StatementParser {
  private static final String ARN = "arn:aws:s3:::";
  private static final String CURRENT_VERSION = "2012-10-17";
  private static final List<String> ELEMENTS =
      List.of(
          "Sid Effect Principal NotPrincipal Action NotAction Resource NotResource Condition"
              .split(" "));
  private static final int MAX_ACTION_LENGTH = 64;

  private final Element document;
  private final @Nullable String bucket;
  private final boolean variables;
  private final Set<String> sids = new HashSet<>();
  private final List<String> warnings = new ArrayList<>();

  /** Takes the bucket whose policy this is, or null for one that has no principals. */
  StatementParser(Element document, @Nullable String bucket) {
    this.document = document;
    this.bucket = bucket;
    variables = document.json().path("Version").asText().equals(CURRENT_VERSION);
  }

  List<Statement> parse() {
    if (!document.json().isEmpty()) {
      document.allowOnly(List.of("Version", "Id", "Statement"));
    }
    Element version = document.get("Version");
    if (version.exists() && !variables && !version.text().equals("2008-10-17")) {
      throw version.expected(CURRENT_VERSION);
    }
    if (document.get("Id").exists() && !document.get("Id").json().isTextual()) {
      throw document.get("Id").expected("a string");
    }
    if (!variables && document.json().toString().contains("${")) {
      warnings.add("Without \"Version\": \"2012-10-17\", ${…} is plain text and no variable");
    }
    return document.get("Statement").items().stream().map(this::statement).toList();
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private Statement statement(Element statement) {
    statement.allowOnly(ELEMENTS);
    Verdict verdict = new Verdict(effect(statement.get("Effect")), label(statement));
    Statement parsed =
        new Statement(
            verdict,
            principals(statement, verdict),
            actions(statement),
            statement.either("Resource").items().stream().map(this::resource).toList(),
            statement.get("NotResource").exists(),
            KeyCondition.parseAll(statement.get("Condition"), variables));
    warnIfIdle(parsed);
    return parsed;
  }

  private static Verdict.Effect effect(Element effect) {
    return switch (effect.text()) {
      case "Allow" -> Verdict.Effect.ALLOW;
      case "Deny" -> Verdict.Effect.DENY;
      default -> throw effect.expected("Allow or Deny");
    };
  }

  private String label(Element statement) {
    Element sid = statement.get("Sid");
    if (!sid.exists() || sid.text().isEmpty()) {
      return statement.place();
    }
    if (!sids.add(sid.text())) {
      throw sid.error("another statement has the same Sid");
    }
    return statement.place() + " (Sid \"" + Element.shortened(sid.text()) + "\")";
  }

  private Statement.@Nullable Principals principals(Element statement, Verdict verdict) {
    boolean negated = statement.get("NotPrincipal").exists();
    if (bucket == null) {
      if (negated || statement.get("Principal").exists()) {
        throw statement.either("Principal").error("only a bucket policy names principals");
      }
      return null;
    }
    Element listed = statement.either("Principal");
    if (negated && verdict.allows()) {
      throw listed.error("it goes only with Deny");
    }
    if (isStar(listed)) {
      return new Statement.Principals(true, Set.of(), negated);
    }
    if (!listed.json().isObject()) {
      throw listed.expected("\"*\" or {\"AWS\": …}");
    }
    listed.allowOnly(List.of("AWS"));
    List<Element> items = listed.get("AWS").items();
    return new Statement.Principals(
        items.stream().anyMatch(StatementParser::isStar),
        items.stream()
            .filter(item -> !isStar(item))
            .map(AwsPrincipal::parse)
            .collect(toUnmodifiableSet()),
        negated);
  }

  private static boolean isStar(Element element) {
    return "*".equals(element.json().textValue());
  }

  private static Set<S3Action> actions(Element statement) {
    EnumSet<S3Action> named = EnumSet.noneOf(S3Action.class);
    for (Element item : statement.either("Action").items()) {
      String text = item.text();
      if (!text.equals("*") && !text.regionMatches(true, 0, "s3:", 0, 3)) {
        throw item.error("only actions that start with s3: are decided here");
      }
      Wildcard pattern = Wildcard.parse(text, true, false, item);
      if (text.length() > MAX_ACTION_LENGTH
          || S3Action.NAMES.stream().noneMatch(name -> pattern.matches(name, true))) {
        throw item.unknown("action", text, S3Action.NAMES);
      }
      EnumSet.allOf(S3Action.class).stream()
          .filter(action -> pattern.matches(action.toString(), true))
          .forEach(named::add);
    }
    return statement.get("NotAction").exists() ? EnumSet.complementOf(named) : named;
  }

  private Wildcard resource(Element item) {
    String text = item.text();
    if (!text.equals("*") && (!text.startsWith(ARN) || text.equals(ARN))) {
      throw item.expected("\"*\", " + ARN + "BUCKET or " + ARN + "BUCKET/KEY");
    }
    String path = text.equals("*") ? text : text.substring(ARN.length());
    String head = path.substring(0, Text.indexOrEnd(path, '/', 0));
    if (bucket != null && !Wildcard.parse(head, true, false, item).matches(bucket, false)) {
      throw item.expected("in this bucket, " + ARN + Text.printable(bucket));
    }
    return Wildcard.parse(path, true, variables, item);
  }

  /** The commonest mistake is a bucket's ARN where its objects are meant, or the reverse. */
  private void warnIfIdle(Statement statement) {
    String label = statement.verdict().statement();
    if (statement.actions().isEmpty()) {
      warnings.add(label + " names only actions that this server does not have");
    } else if (!statement.notResource()
        && statement.actions().stream()
            .noneMatch(
                action -> statement.resources().stream().anyMatch(name -> fits(action, name)))) {
      warnings.add(
          label
              + " never applies: an action on objects needs a resource such as BUCKET/*, and one"
              + " on a bucket needs BUCKET");
    }
  }

  private static boolean fits(S3Action action, Wildcard resource) {
    boolean inBucket = resource.prefix().contains("/");
    return action.isOnObject() ? inBucket || !resource.isLiteral() : !inBucket;
  }
}
