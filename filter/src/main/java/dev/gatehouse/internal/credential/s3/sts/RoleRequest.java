package dev.gatehouse.internal.credential.s3.sts;

import java.time.Duration;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * What each way of taking on a role asks for.
 *
 * @param account its name or its id
 */
record RoleRequest(String account, String role, String session, Duration lifetime) {
  private static final Pattern ROLE_ARN = Pattern.compile("arn:aws:iam::([^/]+):role/([^/]+)");
  private static final Pattern SESSION_NAME = Pattern.compile("[\\w+=,.@-]{2,64}");

  static RoleRequest of(StsParameters parameters) {
    MatchResult arn =
        parameters.matching("RoleArn", ROLE_ARN, "arn:aws:iam::<account>:role/<role>");
    return new RoleRequest(
        arn.group(1),
        arn.group(2),
        parameters
            .matching("RoleSessionName", SESSION_NAME, "2 to 64 letters, digits or _+=,.@-")
            .group(),
        parameters.duration(Duration.ofHours(1), Duration.ofHours(12)));
  }
}
