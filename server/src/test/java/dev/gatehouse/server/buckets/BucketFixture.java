package dev.gatehouse.server.buckets;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.server.fixture.InProcessCli;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Upload;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.Session;
import dev.gatehouse.testkit.WatchedStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** A server with global names, and for each test a new account whose bucket holds two objects. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class BucketFixture {
  static final Map<String, String> GLOBAL = Map.of("bucket_names", "global");
  static final String ANYONE = "'*'";

  Path folder;
  InProcessServer server;
  String account;
  String other;

  /** The bucket's path. Its name is the account's. */
  String bucket;

  Session owner;
  S3Key key;

  @BeforeAll
  void startServer(@TempDir Path temporary) {
    folder = temporary;
    server = new InProcessServer(folder.resolve("store"), settings());
  }

  Map<String, String> settings() {
    return GLOBAL;
  }

  @AfterAll
  void stopServer() {
    server.close();
  }

  @BeforeEach
  void makeBucket() {
    server.watched.heal();
    account = "a" + UUID.randomUUID();
    other = account + "-other";
    bucket = "/" + account;
    owner = server.addUser(account, "owner", "Admin");
    key = keyOf(account, "owner");
    key.send("PUT", bucket).expect(200);
    owner.upload(bucket + "/public/o", "open");
    owner.upload(bucket + "/secret", "hidden");
  }

  S3Key keyOf(String itsAccount, String user) {
    return S3Key.create(
        server.admin("POST", itsAccount + "/" + user + "/.keys"), server.http(), server.clock);
  }

  S3Key newUser(String itsAccount, String user, String... adminLevels) {
    server.addUser(itsAccount, user, adminLevels);
    return keyOf(itsAccount, user);
  }

  String arn(String itsAccount, String rest) {
    return "{'AWS':'arn:aws:iam::" + itsAccount + ":" + rest + "'}";
  }

  /** Takes what follows the bucket's name in the resource. */
  String statement(String effect, String principal, String action, String keys) {
    return "{'Sid':'%s','Effect':'%s','Principal':%s,'Action':'s3:%s','Resource':'arn:aws:s3:::%s'}"
        .formatted(effect + "It", effect, principal, action, account + keys);
  }

  String publicPrefix() {
    return statement("Allow", ANYONE, "GetObject", "/public/*");
  }

  static String document(String... statements) {
    return ("{'Version':'2012-10-17','Statement':[" + String.join(",", statements) + "]}")
        .replace('\'', '"');
  }

  Http.Response putPolicy(String... statements) {
    return key.request("PUT", bucket + "?policy").body(document(statements)).send();
  }

  Http.Response unsigned(String method, String path) {
    return server.http().request(method, path).send();
  }

  /** Gives a user of the account a default role with this AWS policy. */
  void giveRole(String itsAccount, String user, String statement) {
    server.admin("PUT", itsAccount + "/.policies/p").body(document(statement)).send().expect(201);
    server
        .admin("PUT", itsAccount + "/.roles/r")
        .body("{\"policies\":[\"p\"],\"default_members\":[\"" + user + "\"]}")
        .send()
        .expect(201);
  }

  List<WatchedStore.StoreCall> callsToAuthAccount() {
    return server.watched.drain().stream()
        .filter(call -> call.target().contains("AUTH_.auth"))
        .toList();
  }

  static void plant(InProcessServer in, String container, String object, String body)
      throws IOException {
    in.files.put(
        new ContainerPath("AUTH_.auth", container).object(object),
        new Upload(new ByteArrayInputStream(body.getBytes(UTF_8)), "text/plain", Map.of()));
  }

  static Shell.Result gatehouse(Path data, String... arguments) {
    return InProcessCli.run(
        Map.of(),
        Stream.concat(Stream.of(arguments), Stream.of("--data", data.toString()))
            .toArray(String[]::new));
  }
}
