package com.example.notes;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.Identity;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.util.List;

/** A team's pages. They check nothing: {@code routes} in web.xml says who gets this far. */
@WebServlet("/t/*")
public final class TeamServlet extends PageServlet {
  private final Notes notes = new Notes();

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Identity caller = (Identity) request.getUserPrincipal();
    switch (page(request)) {
      case "notes" -> {
        List<String> written = notes.of(caller.accountId().orElseThrow());
        send(response, 200, Pages.notes(caller.account(), caller.getName(), written));
      }
      case "edit" -> send(response, 200, Pages.edit());
      case "invite" -> send(response, 200, Pages.invite(""));
      default -> response.sendError(404);
    }
  }

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Identity caller = (Identity) request.getUserPrincipal();
    switch (page(request)) {
      case "edit" -> {
        notes.add(caller.accountId().orElseThrow(), field(request, "text"));
        response.sendRedirect("notes");
      }
      case "invite" -> invite(caller.account(), request, response);
      default -> response.sendError(404);
    }
  }

  private void invite(String team, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String name = field(request, "name");
    String[] groups = field(request, "editor").isEmpty() ? new String[0] : new String[] {"editors"};
    try {
      URI path = Gatehouse.of(getServletContext()).invite(team, name, groups);
      // Only its sender sees this link. In an email, start it with an address from your settings.
      URI link = URI.create(request.getRequestURL().toString()).resolve(path);
      send(response, 200, Pages.invited(name, link.toString()));
    } catch (GatehouseException refusal) {
      send(response, 400, Pages.invite(refusal.getMessage()));
    }
  }

  /** Returns what follows the team in {@code /t/<team>/<page>}. */
  private static String page(HttpServletRequest request) {
    String path = request.getPathInfo();
    return path == null ? "" : path.replaceFirst("^/[^/]+/", "");
  }
}
