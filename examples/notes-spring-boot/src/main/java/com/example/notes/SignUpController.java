package com.example.notes;

import static com.example.notes.Replies.page;
import static com.example.notes.Replies.redirect;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.Identity;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.util.UriUtils;

/** The pages that are open to anyone. */
@Controller
class SignUpController {
  private final Gatehouse gatehouse;

  SignUpController(Gatehouse gatehouse) {
    this.gatehouse = gatehouse;
  }

  @GetMapping("/")
  ResponseEntity<String> welcome(Optional<Identity> caller) {
    return caller
        .map(known -> redirect("t/" + UriUtils.encode(known.account(), UTF_8) + "/notes"))
        .orElseGet(() -> page(200, Pages.welcome("")));
  }

  @PostMapping("/signup")
  ResponseEntity<String> signUp(
      @RequestParam String team,
      @RequestParam String name,
      @RequestParam String password,
      HttpServletRequest request,
      HttpServletResponse response) {
    // Gatehouse takes more, but servlet containers refuse some of it in a path.
    if (!team.matches("[a-z0-9]+")) {
      return page(400, Pages.welcome("A team's name has only a-z and 0-9"));
    }
    try {
      gatehouse.signUp(request, response, team, name, password, "editors");
      return redirect("./");
    } catch (GatehouseException refusal) {
      return page(400, Pages.welcome(refusal.getMessage()));
    }
  }
}
