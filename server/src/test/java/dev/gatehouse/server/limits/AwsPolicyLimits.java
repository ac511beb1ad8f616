package dev.gatehouse.server.limits;

import dev.gatehouse.internal.text.Text;
import dev.gatehouse.testkit.S3Key;
import java.time.Clock;

/** The limits of policies in AWS's language. */
class AwsPolicyLimits extends LimitCases {
  private static final String DOCUMENT =
      "{\"Id\":\"%s\",\"Statement\":{\"Effect\":\"Allow\",\"Action\":\"s3:*\",\"Resource\":%s}}";

  private static String ofSize(int bytes) {
    String empty = DOCUMENT.formatted("", "\"*\"");
    return DOCUMENT.formatted(x(bytes - empty.length()), "\"*\"");
  }

  @Limit("An AWS policy, without its white space")
  void size(int bytes) {
    refused(admin("PUT", "/.policies/p").body(ofSize(bytes + 1)), "20,480 bytes");
    refused(admin("POST", "/owner/.keys").body("{\"policy\":" + ofSize(bytes + 1) + "}"), "20,480");
    admin("PUT", "/.policies/p").body(pad(ofSize(bytes), 2 * bytes)).send().expect(201);
  }

  @Limit("A session policy, without its white space")
  void session(int bytes) {
    admin("PUT", "/.policies/p").body(ofSize(100)).send().expect(201);
    admin("PUT", "/.roles/r")
        .body("{\"policies\":[\"p\"],\"members\":[\"owner\"]}")
        .send()
        .expect(201);
    String form =
        "Action=AssumeRole&RoleSessionName="
            + x(64)
            + "&RoleArn=arn:aws:iam::"
            + account
            + ":role/r&Policy=";
    S3Key key = accessKey();
    refused(key.sts(form + Text.percentEncode(ofSize(bytes + 1))).signed(), "PackedPolicyTooLarge");
    key.temporary(form + Text.percentEncode(ofSize(bytes))).send("GET", "/c").expect(200);
  }

  @Limit("Matching AWS policies to one action")
  void work(int steps) {
    // Each pattern compares 100 characters at each of about 900 places in the name.
    String slow = "\"arn:aws:s3:::c/*" + x(99) + "y*\",";
    String name = "/c/" + x(1000);
    keyWith(slow.repeat(steps / 100_000)).send("PUT", name).expect(200);
    refused(
        keyWith(slow.repeat(steps / 100_000 + 1)).request("DELETE", name).signed(),
        "500,000 steps");
    owner.head(name).expect(200);
  }

  private S3Key keyWith(String patterns) {
    String body = "{\"policy\":" + DOCUMENT.formatted("", "[" + patterns + "\"*\"]") + "}";
    return S3Key.create(admin("POST", "/owner/.keys").body(body), http, Clock.systemUTC());
  }
}
