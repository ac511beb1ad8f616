package dev.gatehouse.server.workloads;

import static dev.gatehouse.server.workloads.TokenIssuer.KUBERNETES;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.server.fixture.StorageFixture;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/** An account whose role {@code ci} reads {@code /c/open/}, and trusts a cluster's namespace. */
abstract class WorkloadFixture extends StorageFixture {
  static final String SUBJECT = "system:serviceaccount:ops:backup";
  static final String NAMESPACE = "system:serviceaccount:ops:*";

  Path data;

  @Override
  protected InProcessServer newServer(Path folder) {
    data = folder;
    return new InProcessServer(folder, Map.of("activity_days", "7"));
  }

  @BeforeEach
  void trustTheCluster() {
    owner.upload("/c/open/a", "open");
    owner.upload("/c/closed", "closed");
    admin("PUT", ".providers/cluster").body(KUBERNETES.settings()).send().expect(201);
    admin("PUT", ".policies/p")
        .body("{\"rules\": [\"CAN getobject /c/open/*\"]}")
        .send()
        .expect(201);
    trust("cluster", NAMESPACE).send().expect(201);
  }

  Http.Request admin(String method, String path) {
    return server.admin(method, account + "/" + path);
  }

  Http.Request as(String token, String method, String path) {
    return server.http().request(method, "/auth/v2/" + account + "/" + path).token(token);
  }

  /** Replaces the role, as the account's own admin. */
  Http.Request trust(String provider, String subject) {
    return as(owner.token(), "PUT", ".roles/ci").body(role(provider, subject));
  }

  static String role(String provider, String subject) {
    return """
        {"policies": ["p"], "trust": [{"provider": "%s", "audience": "gatehouse", "subject": "%s"}]}"""
        .formatted(provider, subject);
  }

  JWTClaimsSet.Builder claims() {
    return KUBERNETES.claims(server.clock, "gatehouse", SUBJECT);
  }

  Http.Response trade(String token) {
    return TokenIssuer.trade(server.http(), account, "ci", token, "").send();
  }

  Http.Response trade(JWTClaimsSet.Builder claims) {
    return trade(KUBERNETES.sign(claims));
  }

  S3Key key() {
    S3Key key = TokenIssuer.keyIn(trade(claims()), server.http(), server.clock);
    read(key).expect(200);
    return key;
  }

  static Http.Response read(S3Key key) {
    return key.send("GET", "/c/open/a");
  }

  Shell.Result gatehouse(String command, String... arguments) {
    Stream<String> start =
        Stream.of(command, "-A", server.url() + "/auth/", "-K", server.superAdminKey(), account);
    return InProcessCli.run(
        Map.of(), Stream.concat(start, Stream.of(arguments)).toArray(String[]::new));
  }
}
