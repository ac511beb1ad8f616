package dev.gatehouse.storage.internal.s3;

import dev.gatehouse.storage.internal.digest.Checksum;
import dev.gatehouse.storage.internal.digest.ChecksumAlgorithm;
import dev.gatehouse.storage.internal.http.Exchange;
import java.util.Arrays;
import java.util.Optional;

/** The headers that carry a checksum, or ask for one. */
final class ChecksumHeaders {
  private static final String ALGORITHM = "x-amz-checksum-algorithm";
  private static final String TYPE = "x-amz-checksum-type";

  /** The checksum that a multipart upload is to end with. */
  record Plan(ChecksumAlgorithm algorithm, String type) {
    static Optional<Plan> parse(String stored) {
      String[] words = stored.split(" ", 2);
      return ChecksumAlgorithm.named(words[0]).map(it -> new Plan(it, words[words.length - 1]));
    }

    String toStore() {
      return algorithm + " " + type;
    }

    void describe(Exchange exchange) {
      exchange.set(ALGORITHM, algorithm.name());
      exchange.set(TYPE, type);
    }
  }

  private ChecksumHeaders() {}

  /** The filter holds a body to this checksum, unless the request completes an upload. */
  static Optional<Checksum> given(Exchange exchange) {
    return Arrays.stream(ChecksumAlgorithm.values())
        .flatMap(it -> exchange.header(it.header()).map(value -> new Checksum(it, value)).stream())
        .findFirst();
  }

  /** Returns the algorithm of the checksum that comes with the body, or after it. */
  static Optional<ChecksumAlgorithm> ofBody(Exchange exchange) {
    String trailer = exchange.header("x-amz-trailer").orElse("");
    return given(exchange)
        .map(Checksum::algorithm)
        .or(
            () ->
                Arrays.stream(ChecksumAlgorithm.values())
                    .filter(algorithm -> algorithm.header().equalsIgnoreCase(trailer))
                    .findAny());
  }

  /** Returns the algorithm that the server is asked to compute. */
  static Optional<ChecksumAlgorithm> requested(Exchange exchange) {
    String rule = ALGORITHM + " must be one of " + Arrays.toString(ChecksumAlgorithm.values());
    return exchange
        .header(ALGORITHM)
        .map(name -> ChecksumAlgorithm.named(name).orElseThrow(() -> invalid(rule)));
  }

  static Optional<Plan> plan(Exchange exchange) {
    Optional<ChecksumAlgorithm> algorithm = requested(exchange);
    if (algorithm.isEmpty() && type(exchange).isPresent()) {
      throw invalid(TYPE + " needs " + ALGORITHM);
    }
    return algorithm.map(
        it -> {
          String usual =
              it == ChecksumAlgorithm.CRC64NVME ? Checksum.FULL_OBJECT : Checksum.COMPOSITE;
          return new Plan(it, type(exchange).orElse(usual));
        });
  }

  static Optional<String> type(Exchange exchange) {
    Optional<String> type = exchange.header(TYPE);
    if (type.isPresent() && !type.get().matches(Checksum.COMPOSITE + "|" + Checksum.FULL_OBJECT)) {
      throw invalid(TYPE + " must be COMPOSITE or FULL_OBJECT");
    }
    return type;
  }

  static boolean isWanted(Exchange exchange) {
    return exchange.header("x-amz-checksum-mode").filter("ENABLED"::equalsIgnoreCase).isPresent();
  }

  static void describe(Exchange exchange, Checksum checksum) {
    exchange.set(checksum.algorithm().header(), checksum.value());
    exchange.set(TYPE, checksum.type());
  }

  private static S3Refusal invalid(String cause) {
    return new S3Refusal(400, "InvalidRequest", cause);
  }
}
