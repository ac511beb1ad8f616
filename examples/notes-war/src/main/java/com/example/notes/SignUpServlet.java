package com.example.notes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.Identity;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLEncoder;

/** The pages that are open to anyone. */
@WebServlet({"", "/signup"})
public final class SignUpServlet extends PageServlet {
  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (request.getUserPrincipal() instanceof Identity caller) {
      String team = URLEncoder.encode(caller.account(), UTF_8).replace("+", "%20");
      response.sendRedirect("t/" + team + "/notes");
    } else {
      send(response, 200, Pages.welcome(""));
    }
  }

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String team = field(request, "team");
    String name = field(request, "name");
    // Gatehouse takes more, but servlet containers refuse some of it in a path.
    if (!team.matches("[a-z0-9]+")) {
      send(response, 400, Pages.welcome("A team's name has only a-z and 0-9"));
      return;
    }
    try {
      Gatehouse gatehouse = Gatehouse.of(getServletContext());
      gatehouse.signUp(request, response, team, name, field(request, "password"), "editors");
      response.sendRedirect(request.getContextPath() + "/");
    } catch (GatehouseException refusal) {
      send(response, 400, Pages.welcome(refusal.getMessage()));
    }
  }
}
