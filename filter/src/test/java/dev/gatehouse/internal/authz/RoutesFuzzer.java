package dev.gatehouse.internal.authz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gatehouse.Decision;
import dev.gatehouse.fuzz.Fuzzer;
import dev.gatehouse.internal.pipeline.PathFuzzer;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.Optional;

/** Each rule of {@code routes} that is accepted guards some request. */
public final class RoutesFuzzer implements Fuzzer {
  @Override
  public boolean accepts(String input) {
    Optional<RouteRules> routes =
        Fuzzer.unlessIllegal(() -> RouteRules.parse(Text.fromHeader(input), "AUTH_", false));
    for (RouteRules.Rule rule : routes.map(RouteRules::rules).orElse(List.of())) {
      String path =
          rule.pattern().glob().replace('\0', 'x') + (rule.pattern().subtree() ? "/x" : "");
      assertTrue(
          PathFuzzer.isRouted(path, Text.fromHeader(input)), "a request can have the rule's path");
      Decision marked = new Decision.Allowed(false, "The rule matches");
      RouteRules alone =
          new RouteRules(
              List.of(new RouteRules.Rule(rule.methods(), rule.pattern(), "anyone", null, marked)),
              false);
      assertEquals(marked, alone.decide(null, rule.methods().iterator().next(), path));
    }
    return routes.isPresent();
  }
}
