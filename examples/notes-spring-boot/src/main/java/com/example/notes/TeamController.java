package com.example.notes;

import static com.example.notes.Replies.page;
import static com.example.notes.Replies.redirect;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.Identity;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.util.List;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** A team's pages. They check nothing: {@code gatehouse.routes} says who gets this far. */
@Controller
@RequestMapping("/t/{team}")
class TeamController {
  private final Notes notes = new Notes();
  private final Gatehouse gatehouse;

  TeamController(Gatehouse gatehouse) {
    this.gatehouse = gatehouse;
  }

  @GetMapping("/notes")
  ResponseEntity<String> notes(Identity caller) {
    List<String> written = notes.of(caller.accountId().orElseThrow());
    return page(200, Pages.notes(caller.account(), caller.getName(), written));
  }

  @GetMapping("/edit")
  ResponseEntity<String> editForm() {
    return page(200, Pages.edit());
  }

  @PostMapping("/edit")
  ResponseEntity<String> edit(Identity caller, @RequestParam String text) {
    notes.add(caller.accountId().orElseThrow(), text);
    return redirect("notes");
  }

  @GetMapping("/invite")
  ResponseEntity<String> inviteForm() {
    return page(200, Pages.invite(""));
  }

  @PostMapping("/invite")
  ResponseEntity<String> invite(
      Identity caller,
      @RequestParam String name,
      @RequestParam(defaultValue = "false") boolean editor,
      HttpServletRequest request) {
    String[] groups = editor ? new String[] {"editors"} : new String[0];
    try {
      URI path = gatehouse.invite(caller.account(), name, groups);
      // Only its sender sees this link. In an email, start it with an address from your settings.
      URI link = URI.create(request.getRequestURL().toString()).resolve(path);
      return page(200, Pages.invited(name, link.toString()));
    } catch (GatehouseException refusal) {
      return page(400, Pages.invite(refusal.getMessage()));
    }
  }
}
