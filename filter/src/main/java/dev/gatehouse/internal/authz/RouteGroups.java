package dev.gatehouse.internal.authz;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import java.util.Set;
import java.util.stream.Collectors;

/** Says which names {@code routes} gives rights to. An account of such a name would have them. */
public final class RouteGroups {
  private RouteGroups() {}

  public static Set<String> of(Config config) {
    return RouteRules.parse(config.text(Setting.ROUTES), config.resellerPrefix(), false)
        .rules()
        .stream()
        .filter(rule -> rule.tenant() == null)
        .map(RouteRules.Rule::who)
        .collect(Collectors.toUnmodifiableSet());
  }
}
