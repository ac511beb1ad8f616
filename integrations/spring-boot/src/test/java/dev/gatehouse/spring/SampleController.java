package dev.gatehouse.spring;

import static java.util.stream.Collectors.joining;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.Identity;
import jakarta.annotation.security.RolesAllowed;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.parameters.P;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class SampleController {
  /** Counts the runs of the methods that refusals must keep from running. */
  private final AtomicInteger runs = new AtomicInteger();

  int runs() {
    return runs.get();
  }

  @RequestMapping({"/me", "/open/me", "/v1/**", "/t/*/me"})
  String me(Identity caller) {
    return ran(caller.getName());
  }

  @GetMapping("/open/maybe")
  String maybe(Optional<Identity> optional, @Nullable Identity nullable) {
    return optional.map(Identity::user).orElse("nobody") + " " + nullable;
  }

  @GetMapping("/later")
  Callable<String> later(Identity caller) {
    return caller::getName;
  }

  @DeleteMapping("/things")
  String delete() {
    return ran("deleted");
  }

  @RequestMapping({"/edit", "/open/edit"})
  @PreAuthorize("hasRole('*/editors')")
  String edit(@AuthenticationPrincipal Object caller) {
    return ran("edited by " + ((Identity) caller).user());
  }

  @GetMapping("/manage")
  @RolesAllowed(".admin")
  String manage() {
    return ran("managed");
  }

  @GetMapping("/operate")
  @PreAuthorize("hasRole('ADMIN')")
  String operate() {
    return ran("operated");
  }

  @GetMapping("/teams/{team}")
  @PreAuthorize("principal.account == #team")
  String team(@PathVariable("team") @P("team") String team) {
    return ran(team);
  }

  @GetMapping("/in-role")
  boolean isInRole(HttpServletRequest request) {
    return request.isUserInRole(request.getParameter("role"));
  }

  @GetMapping("/cached")
  ResponseEntity<String> cached() {
    return ResponseEntity.ok().header("Cache-Control", "max-age=60").body("cached");
  }

  @GetMapping("/roles")
  String roles(Authentication authentication) {
    return authentication.getAuthorities().stream()
        .map(GrantedAuthority::getAuthority)
        .collect(joining(" "));
  }

  @GetMapping("/accounts")
  String accounts(HttpServletRequest request) {
    return Gatehouse.of(request.getServletContext()).listAccounts().toString();
  }

  @PostMapping("/leave")
  void leave(HttpServletRequest request) throws ServletException {
    request.logout();
  }

  private String ran(String answer) {
    runs.incrementAndGet();
    return answer;
  }
}
