package dev.gatehouse.internal.policy.aws;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.gatehouse.fuzz.Fuzzer;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.Map;

/** A document that parses means the same once stored, and decides. A resource may follow a NUL. */
public final class AwsPolicyFuzzer implements Fuzzer {
  private static final Map<AwsKey, String> KEYS =
      Map.of(
          AwsKey.USER_NAME, "joe",
          AwsKey.SOURCE_IP, "10.1.2.3",
          AwsKey.CURRENT_TIME, NOW.toString(),
          AwsKey.MAX_KEYS, "5",
          AwsKey.SECURE_TRANSPORT, "true");

  @Override
  public boolean accepts(String input) {
    String[] parts = input.split("\0", 2);
    byte[] json = parts[0].getBytes(ISO_8859_1);
    boolean forBucket = parts[0].contains("Principal\"");
    Asked asked =
        new Asked(
            S3Action.GET_OBJECT,
            parts.length == 2 ? parts[1] : "b/joe/a",
            KEYS,
            List.of(AwsPrincipal.account("A")));
    return Fuzzer.unlessIllegal(() -> parse(json, forBucket))
        .map(
            policy -> {
              Verdict verdict = policy.evaluate(asked);
              assertEquals(verdict, parse(Json.bytes(policy.toJson()), forBucket).evaluate(asked));
              if (policy.findDenial(asked, new Evaluation(asked::value)).denies()) {
                assertEquals(Verdict.Effect.DENY, verdict.effect());
              }
              assertFalse(Text.hasControl(verdict.statement() + policy.warnings()));
              return true;
            })
        .orElse(false);
  }

  private static AwsPolicy parse(byte[] json, boolean forBucket) {
    return forBucket
        ? AwsPolicy.parseForBucket(Json.parseBody(json), "b")
        : AwsPolicy.parse(Json.parseBody(json));
  }
}
