package dev.gatehouse.internal.policy.aws;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a policy is asked about. */
public interface AwsRequest {
  /** The account and the user id of a caller without a credential. */
  String ANONYMOUS = "anonymous";

  /** A policy cannot be evaluated for this request, which is therefore denied. */
  final class Undecidable extends RuntimeException {
    /** Takes a clause that says why. */
    public Undecidable(String cause) {
      super(cause, null, false, false);
    }
  }

  S3Action action();

  /** Returns what follows {@code arn:aws:s3:::}: {@code bucket}, {@code bucket/key} or nothing. */
  String resource();

  /**
   * Returns null if the key is absent. A time is in ISO 8601 or in seconds since 1970.
   *
   * @throws Undecidable if the request can be read in two ways
   */
  @Nullable String value(AwsKey key);

  /** Returns all that the caller answers to, its account included: none if it is anonymous. */
  List<AwsPrincipal> principals();
}
