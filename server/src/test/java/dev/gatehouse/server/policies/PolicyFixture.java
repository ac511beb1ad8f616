package dev.gatehouse.server.policies;

import dev.gatehouse.internal.text.Text;
import dev.gatehouse.server.fixture.StorageFixture;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;

/** JSON is written with single quotes here. */
abstract class PolicyFixture extends StorageFixture {
  static final String EVERYTHING = statement("Allow", "s3:*", "*");

  static String statement(String effect, String action, String path) {
    return "'Effect':'%s','Action':'%s','Resource':'arn:aws:s3:::%s'"
        .formatted(effect, action, path);
  }

  static String document(String... statements) {
    return json("{'Version':'2012-10-17','Statement':[{" + String.join("},{", statements) + "}]}");
  }

  static String json(String text) {
    return text.replace('\'', '"');
  }

  Http.Request admin(String method, String path) {
    return server.admin(method, account + "/" + path);
  }

  /** Gives the user a default role, with one policy of the same name. */
  void grant(String user, String name, String... statements) {
    admin("PUT", ".policies/" + name).body(document(statements)).send().expect(201);
    admin("PUT", ".roles/" + name)
        .body(json("{'policies':['%s'],'default_members':['%s']}".formatted(name, user)))
        .send()
        .expect(201);
  }

  S3Key keyOf(String user, String... statements) {
    String body = statements.length == 0 ? "{}" : "{\"policy\":" + document(statements) + "}";
    return S3Key.create(admin("POST", user + "/.keys").body(body), server.http(), server.clock);
  }

  String assumeRole(String role, String policy) {
    return "Action=AssumeRole&RoleSessionName=nightly&RoleArn=arn:aws:iam::%s:role/%s&Policy=%s"
        .formatted(account, role, Text.percentEncode(policy));
  }

  String explain(String user, String method, String path, String more) {
    String query =
        ".explain?user=%s:%s&method=%s&path=%s%s"
            .formatted(account, user, method, Text.percentEncode(path), more);
    return server.admin("GET", query).send().expect(200).json().path("reason").asText();
  }
}
