package dev.gatehouse.internal.policy.aws;

import static dev.gatehouse.internal.text.Checks.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toUnmodifiableSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.text.Json;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A compiled policy document. Parsing throws {@link IllegalArgumentException} with a clause that
 * names the place, such as {@code at Statement[1].Effect: it must be Allow or Deny}.
 */
public final class AwsPolicy {
  /** The size of a document without its white space, which is Amazon's for a bucket policy. */
  public static final int MAX_BYTES = 20_480;

  private final String text;
  private final List<String> warnings;

  /** Those that deny come first, so that the first to apply decides. */
  private final List<Statement> statements;

  private final int denials;
  private final StatementIndex index;

  private AwsPolicy(JsonNode document, @Nullable String bucket) {
    require(document.isObject(), "it is not a JSON object");
    byte[] compact = Json.bytes(document);
    require(compact.length <= MAX_BYTES, "it is over 20,480 bytes, not counting white space");
    text = new String(compact, UTF_8);
    StatementParser parser = new StatementParser(new Element(document, ""), bucket);
    statements =
        parser.parse().stream()
            .sorted(Comparator.comparing(statement -> statement.verdict().allows()))
            .toList();
    denials = (int) statements.stream().filter(statement -> statement.verdict().denies()).count();
    warnings = parser.warnings();
    index = new StatementIndex(statements);
  }

  /** Reads a policy for a role, a session or an access key, which names no principal. */
  public static AwsPolicy parse(JsonNode document) {
    return new AwsPolicy(document, null);
  }

  public static AwsPolicy parse(String document) {
    return parse(Json.parseBody(document.getBytes(UTF_8)));
  }

  /** Reads a bucket policy, whose statements name principals and stay within the bucket. */
  public static AwsPolicy parseForBucket(JsonNode document, String bucket) {
    return new AwsPolicy(document, bucket);
  }

  /** A deny wins over any allow. What cannot be evaluated is denied. */
  public Verdict evaluate(AwsRequest request) {
    return evaluate(request, new Evaluation(request::value));
  }

  /** Like {@link #evaluate(AwsRequest)}, for one of several policies that a request meets. */
  public Verdict evaluate(AwsRequest request, Evaluation evaluation) {
    return firstAmong(statements.size(), request, evaluation);
  }

  /** Tries only the statements that deny. */
  public Verdict findDenial(AwsRequest request, Evaluation evaluation) {
    return hasDeny() ? firstAmong(denials, request, evaluation) : Verdict.SILENT;
  }

  private Verdict firstAmong(int count, AwsRequest request, Evaluation evaluation) {
    BitSet candidates = index.candidates(request.action(), request.resource());
    Verdict best = Verdict.SILENT;
    for (int at = candidates.nextSetBit(0);
        at >= 0 && at < count;
        at = candidates.nextSetBit(at + 1)) {
      Statement statement = statements.get(at);
      try {
        Verdict verdict = statement.evaluate(request, evaluation);
        if (verdict.denies() || verdict.allows()) {
          return verdict;
        }
        best = best.effect() == Verdict.Effect.NONE ? verdict : best;
      } catch (AwsRequest.Undecidable e) {
        String label = statement.verdict().statement();
        return new Verdict(Verdict.Effect.DENY, label + " (undecidable: " + e.getMessage() + ")");
      }
    }
    return best;
  }

  public boolean hasDeny() {
    return denials > 0;
  }

  /** Returns whether it allows anything to everyone, as S3's policy status means it. */
  public boolean isPublic() {
    return statements.stream().anyMatch(Statement::isPublic);
  }

  /** Returns everyone whom it names. */
  public Set<AwsPrincipal> principals() {
    return statements.stream()
        .flatMap(statement -> Stream.ofNullable(statement.principals()))
        .flatMap(listed -> listed.named().stream())
        .collect(toUnmodifiableSet());
  }

  /** Returns what is valid, but probably not meant. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns about how many bytes of memory it takes. */
  public int bytes() {
    return 1024 + 20 * text.length();
  }

  public JsonNode toJson() {
    return Json.parseObject(text.getBytes(UTF_8));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AwsPolicy that && text.equals(that.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  /** Returns the document as compact JSON. */
  @Override
  public String toString() {
    return text;
  }
}
