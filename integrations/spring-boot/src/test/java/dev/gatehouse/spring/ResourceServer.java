package dev.gatehouse.spring;

import java.security.Principal;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Another service, with Boot's defaults for a resource server and nothing of Gatehouse's. */
@RestController
@EnableAutoConfiguration(exclude = GatehouseAutoConfiguration.class)
class ResourceServer {
  @GetMapping("/me")
  String me(Principal caller) {
    return "served " + caller.getName();
  }
}
