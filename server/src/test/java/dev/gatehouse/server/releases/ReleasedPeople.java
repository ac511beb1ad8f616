package dev.gatehouse.server.releases;

import static dev.gatehouse.testkit.Eventually.soon;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.server.fixture.InProcessServer;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.Page;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;

/** Groups, suspensions, app passwords, second factors, invitations and activity, since 0.2.0. */
record ReleasedPeople(InProcessServer server, Properties issued) {
  private static final String RESUME = "{\"enabled\": true}";
  private static final String NOTE = "/notes/n";

  void record(Path data, Path scratch) throws IOException {
    addNote(server.addUser("people", "boss", "Admin"));
    recordGroups(data, scratch);
    recordSuspensions();
    recordSecondFactors();

    admin("PUT", "people/new").header("X-Auth-User-No-Password", "true").send().expect(201);
    String link =
        admin("POST", "people/new/.invitation").send().expect(201).json().path("url").asText();
    issued.setProperty("invitation", link.substring(link.indexOf('#') + 1));
    // A last login reaches the store in the background, and is lost if the node stops first.
    ContainerPath uses = new ContainerPath("AUTH_.auth", ".last_use");
    soon(
        () ->
            assertThat(server.files.listObjects(uses, Page.first(Page.MAX_LIMIT)))
                .anyMatch(use -> use.name().matches("people/editor/.*/login")));
  }

  /** An export has no tenant's data, so the note is stored again. */
  void assertKept() {
    assertThat(shown("people/editor/.sessions").path("last_login").isTextual()).isTrue();
    addNote(server.logIn("people:boss", "testing"));
    assertGroups();
    assertSuspensions();
    assertSecondFactors();

    String choice =
        Json.object()
            .put("token", issued.getProperty("invitation"))
            .put("password", "a chosen password")
            .toString();
    server.http().put("/auth/v2/.invitation").body(choice).send().expect(204);
    server.logIn("people:new", "a chosen password");
  }

  /** Call it first, since whatever a test does is activity too. An export has none. */
  void assertActivityKept() {
    assertThat(shown("people/.activity?user=editor").path("activity")).isNotEmpty();
  }

  private static void addNote(Session boss) {
    boss.put("/notes").header("X-Container-Read", "people/editors").send();
    boss.upload(NOTE, "note");
  }

  private void recordGroups(Path data, Path scratch) throws IOException {
    server.addUser("people", "editor");
    admin("PUT", "people/.groups/editors/editor").send().expect(201);
    admin("PUT", "people/.policies/write")
        .body("{\"rules\": [\"CAN putobject /notes/*\"]}")
        .send()
        .expect(201);
    admin("PUT", "people/.roles/writer")
        .body("{\"policies\": [\"write\"], \"groups\": [\"editors\"]}")
        .send()
        .expect(201);
    issued.setProperty("app_password", appPassword("{\"name\": \"ci\"}"));
    issued.setProperty(
        "role_app_password",
        appPassword("{\"name\": \"drop\", \"role\": \"writer\", \"expires_in\": 3600}"));
    issued.setProperty(
        "app_password_token",
        server.logIn("people:editor", issued.getProperty("app_password")).token());

    Path tempauth =
        Files.writeString(scratch.resolve("users.conf"), "user_old_timer = testing people/taken\n");
    Release.run(data, "import", tempauth.toString());
  }

  private void assertGroups() {
    assertThat(Json.texts(shown("people/.groups/editors"), "members")).containsExactly("editor");
    Session editor =
        new Session(server.http(), issued.getProperty("app_password_token"), "/v1/AUTH_people");
    assertThat(editor.read(NOTE)).isEqualTo("note");
    assertThat(server.logIn("people:editor", issued.getProperty("app_password")).token())
        .isEqualTo(editor.token());
    Session limited = server.logIn("people:editor", issued.getProperty("role_app_password"));
    limited.upload("/notes/dropped", "text");
    limited.get(NOTE).send().expect(403);
    admin("PUT", "people/.groups/taken").send().expect(409);

    JsonNode sessions = shown("people/editor/.sessions");
    for (String id : sessions.findValuesAsText("id")) {
      admin("DELETE", "people/editor/.sessions/" + id).send().expect(204);
    }
    editor.get(NOTE).send().expect(401);
  }

  private void recordSuspensions() {
    server.addUser("people", "away");
    String until = server.clock.instant().plus(Duration.ofDays(30)).toString();
    admin("PUT", "people/away/.status")
        .body(Json.object().put("enabled", false).put("until", until).toString())
        .send()
        .expect(204);
    server.addUser("closed", "ann");
    admin("PUT", "closed/.status").body("{\"enabled\": false}").send().expect(204);
  }

  private void assertSuspensions() {
    assertThat(shown("people/away/.status").has("until")).isTrue();
    server.tryLogIn("people:away", "testing").expect(401);
    server.tryLogIn("closed:ann", "testing").expect(401);
    admin("PUT", "people/away/.status").body(RESUME).send().expect(204);
    admin("PUT", "closed/.status").body(RESUME).send().expect(204);
    server.logIn("people:away", "testing");
    server.logIn("closed:ann", "testing");
  }

  private void recordSecondFactors() {
    server.addUser("strict", "ann");
    server.addUser("strict", "boss", "Admin");
    String secret = ownFactor("POST").send().expect(200).json().path("secret").asText();
    String code = new Totp(secret).codeAt(server.clock.instant());
    Http.Response enrolled =
        ownFactor("PUT")
            .body(Json.object().put("secret", secret).put("code", code).toString())
            .send()
            .expect(201);
    List<String> recoveryCodes = Json.texts(enrolled.json(), "recovery_codes");
    withCode(recoveryCodes.get(0)).expect(200);
    issued.setProperty("totp_secret", secret);
    issued.setProperty("used_recovery_code", recoveryCodes.get(0));
    issued.setProperty("recovery_code", recoveryCodes.get(1));
    admin("PUT", "strict/.second-factor").body("{\"required_of\": \"admins\"}").send().expect(204);
  }

  private void assertSecondFactors() {
    server.tryLogIn("strict:boss", "testing").expect(401);
    server.tryLogIn("strict:ann", "testing").expect(401);
    Totp app = new Totp(issued.getProperty("totp_secret"));
    withCode(app.codeAt(server.clock.instant())).expect(401);
    withCode(issued.getProperty("used_recovery_code")).expect(401);
    withCode(app.codeAt(server.clock.instant().plusSeconds(30))).expect(200);
    withCode(issued.getProperty("recovery_code")).expect(200);
  }

  private String appPassword(String body) {
    Http.Request create = admin("POST", "people/editor/.app-passwords").body(body);
    return create.send().expect(201).json().path("secret").asText();
  }

  private Http.Request ownFactor(String method) {
    return admin(method, "strict/ann/.second-factor").admin("strict:ann", "testing");
  }

  private Http.Response withCode(String code) {
    return server.http().login("strict:ann", "testing").header("X-Auth-Code", code).send();
  }

  private JsonNode shown(String path) {
    return admin("GET", path).send().expect(200).json();
  }

  private Http.Request admin(String method, String path) {
    return server.admin(method, path);
  }
}
