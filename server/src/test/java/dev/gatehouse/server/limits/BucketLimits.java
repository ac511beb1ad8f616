package dev.gatehouse.server.limits;

import dev.gatehouse.testkit.Http;

/** The limits of what is kept for a bucket. */
final class BucketLimits extends LimitCases {
  private static final String POLICY =
      """
      {"Statement": {"Effect": "Allow", "Principal": {"AWS": [%s]}, "Action": "s3:GetObject",
       "Resource": "arn:aws:s3:::c/*"}}""";

  @Limit("The body that sets a bucket's policy, public access block or ACL")
  void bucketDocument(int bytes) {
    String policy = POLICY.formatted("\"*\"");
    refused(putPolicy(pad(policy, bytes + 1)), "64 KB");
    accessKey().send("GET", "/c?policy").expect(404);
    putPolicy(pad(policy, bytes)).send().expect(204);
  }

  @Limit("Principals in a bucket policy")
  void principals(int count) {
    admin("PUT", "/.roles/r").body("{\"policies\": []}").send().expect(201);
    refused(putPolicy(namingSessions(count + 1)), count + " principals");
    putPolicy(namingSessions(count)).send().expect(204);
  }

  private String namingSessions(int count) {
    return POLICY.formatted(
        joined(count, ",", i -> "\"arn:aws:sts::" + account + ":assumed-role/r/s" + i + "\""));
  }

  private Http.Request putPolicy(String body) {
    return accessKey().request("PUT", "/c?policy").body(body).signed();
  }
}
