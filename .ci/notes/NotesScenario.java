import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;

/** Uses the example application as the people of two teams would, at each URL that it is given. */
record NotesScenario(Browser browser, String root) {
  private static final String PASSWORD = "correct hörse battery";

  // Markup and an accent, which must both come back as they were typed.
  private static final String FOUNDER = "<i>Zoë";
  private static final String NOTE = "<b>Größe</b> &amp; 100%s";

  public static void main(String[] urls) {
    assertThat(urls).isNotEmpty();
    try (Browser browser = new Browser()) {
      for (String url : urls) {
        try {
          new NotesScenario(browser, url + "/").run();
        } catch (AssertionError | RuntimeException failure) {
          throw new AssertionError("At " + browser.url() + ": " + browser.text("body"), failure);
        }
      }
    }
  }

  private void run() {
    otherSiteStartsNoTeam();
    founderStartsATeam();
    String readersLink = invite("bob", false);
    String editorsLink = invite("cat", true);
    signOut();
    readerCannotWrite(readersLink);
    editorSignsInAndWrites(editorsLink);
    otherTeamIsKeptOut();
  }

  /** The founder then finds the name free. */
  private void otherSiteStartsNoTeam() {
    browser.open(
        """
        data:text/html,<form method=post action=%ssignup><input name=team value=acme>\
        <input name=name value=eve><input name=password value="%s"><button>Win</button></form>"""
            .formatted(root, PASSWORD));
    browser.click("Win");
    expectRefusal("another origin");
  }

  private void founderStartsATeam() {
    signUp("acme", FOUNDER, "short");
    expectRefusal("12 characters");
    signUp("acme", FOUNDER, PASSWORD);
    expectNotes("acme", FOUNDER);
    browser.click("Write a note");
    write(NOTE);
    expectNotes("acme", FOUNDER, NOTE);
  }

  private void readerCannotWrite(String link) {
    accept(link);
    expectNotes("acme", "bob", NOTE);
    expectForbidden("t/acme/edit");
    expectForbidden("t/acme/invite");
    assertThat(browser.post(root + "t/acme/edit", "text=no")).isEqualTo(403);
    browser.open(root);
    expectNotes("acme", "bob", NOTE);
    signOut();
  }

  private void editorSignsInAndWrites(String link) {
    accept(link);
    signOut();
    browser.open(root + "t/acme/edit");
    signIn("acme:cat", "not the password");
    assertThat(browser.url()).startsWith(root + "auth/login");
    signIn("acme:cat", PASSWORD);
    assertThat(browser.url()).isEqualTo(root + "t/acme/edit");
    write("Second");
    expectNotes("acme", "cat", NOTE, "Second");
    signOut();
  }

  /** An admin and editor of one team is nobody in another. */
  private void otherTeamIsKeptOut() {
    signUp("acme", "eve", PASSWORD);
    expectRefusal("acme");
    signUp("globex", "eve", PASSWORD);
    for (String page : List.of("notes", "edit", "invite")) {
      expectForbidden("t/acme/" + page);
    }
    assertThat(browser.post(root + "t/acme/edit", "text=no")).isEqualTo(403);
    browser.open(root);
    expectNotes("globex", "eve");
    signOut();

    browser.open(root);
    browser.click("Sign in");
    signIn("acme:" + FOUNDER, PASSWORD);
    expectNotes("acme", FOUNDER, NOTE, "Second");
    signOut();
  }

  private void signUp(String team, String name, String password) {
    browser.open(root);
    browser.fill("team", team);
    browser.fill("name", name);
    browser.fill("password", password);
    browser.click("Sign up");
  }

  private String invite(String name, boolean editor) {
    browser.click("Invite someone");
    browser.fill("name", name);
    if (editor) {
      browser.tick("editor");
    }
    browser.click("Invite");
    String link = browser.text("code");
    browser.click("Back to the notes");
    return link;
  }

  private void accept(String link) {
    browser.open(link);
    browser.fill("password", PASSWORD);
    browser.fill("repeated", PASSWORD);
    browser.click("Set password");
  }

  private void signIn(String user, String password) {
    browser.fill("username", user);
    browser.fill("password", password);
    browser.click("Sign in");
  }

  private void signOut() {
    String notes = browser.url();
    browser.click("Sign out");
    browser.open(notes);
    assertThat(browser.url()).startsWith(root + "auth/login?next=");
  }

  private void write(String note) {
    browser.fill("text", note);
    browser.click("Save");
  }

  private void expectNotes(String team, String user, String... notes) {
    assertThat(browser.url()).isEqualTo(root + "t/" + team + "/notes");
    assertThat(browser.text("form")).contains("Signed in as " + team + ":" + user);
    assertThat(browser.texts("li")).containsExactly(notes);
  }

  private void expectRefusal(String reason) {
    assertThat(browser.status()).isEqualTo(400);
    assertThat(browser.text("[role=alert]")).contains(reason);
  }

  private void expectForbidden(String path) {
    browser.open(root + path);
    assertThat(browser.status()).isEqualTo(403);
    assertThat(browser.text("h1")).isEqualTo("Not for you");
  }
}
