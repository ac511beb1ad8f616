package com.example.notes;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** The application's HTML. Links are relative, so that it runs under any context path. */
final class Pages {
  private Pages() {}

  static String welcome(String error) {
    return page(
        "Notes",
        """
        <p role="alert">%s</p>
        <p><a href="auth/login">Sign in</a> as <i>team:name</i>, or start a team.</p>
        <form method="post" action="signup">
          <p><label>Team <input name="team" required pattern="[a-z0-9]+"></label> (a-z, 0-9)</p>
          <p><label>Your name <input name="name" required></label></p>
          <p><label>Password
            <input name="password" type="password" autocomplete="new-password" required></label></p>
          <button>Sign up</button>
        </form>
        """
            .formatted(escape(error)));
  }

  static String notes(String team, String user, List<String> notes) {
    return page(
        "Notes of " + team,
        """
        <ul>%s</ul>
        <p><a href="edit">Write a note</a> (editors)</p>
        <p><a href="invite">Invite someone</a> (admins)</p>
        <form method="post" action="../../auth/logout">
          Signed in as %s <button>Sign out</button>
        </form>
        """
            .formatted(
                notes.stream().map(note -> "<li>" + escape(note) + "</li>").collect(joining()),
                escape(user)));
  }

  static String edit() {
    return page(
        "Write a note",
        """
        <form method="post">
          <label>Note <input name="text" required></label> <button>Save</button>
        </form>
        """);
  }

  static String invite(String error) {
    return page(
        "Invite someone",
        """
        <p role="alert">%s</p>
        <form method="post">
          <p><label>Name <input name="name" required></label></p>
          <p><label><input name="editor" type="checkbox"> May write notes</label></p>
          <button>Invite</button>
        </form>
        """
            .formatted(escape(error)));
  }

  static String invited(String name, String link) {
    return page(
        "Invitation for " + name,
        """
        <p>Pass on this link, which works once: <code>%s</code></p>
        <p><a href="notes">Back to the notes</a></p>
        """
            .formatted(escape(link)));
  }

  private static String page(String title, String body) {
    return """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%1$s</title>
        <h1>%1$s</h1>
        %2$s</html>
        """
        .formatted(escape(title), body);
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
