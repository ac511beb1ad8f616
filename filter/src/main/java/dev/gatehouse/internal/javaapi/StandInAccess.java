package dev.gatehouse.internal.javaapi;

import dev.gatehouse.Access;
import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.Identity;
import dev.gatehouse.Resource;
import dev.gatehouse.ScopePolicy;
import dev.gatehouse.internal.authz.AclHeaders;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.AccountGroup;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@link Access} of a test's request, under the default settings and without a store. */
public record StandInAccess(HttpServletRequest request, Profile profile) implements Access {
  private static final Config DEFAULTS = Config.resolve(Map.of(), Map.of());
  private static final Authorizer RULES = new Authorizer(DEFAULTS, new Proxies(DEFAULTS));

  /** What a policy would allow. */
  public record Grant(String action, String resource) {}

  /** Who a test says that its caller is. */
  public record Profile(Caller caller, List<Grant> grants) {
    public Profile allowedTo(String action, String resource) {
      Grant added = new Grant(action, resource);
      return new Profile(caller, Stream.concat(grants.stream(), Stream.of(added)).toList());
    }

    /** Refuses the names that no real user could have, which would make a test prove nothing. */
    public static Profile of(String fullName, boolean admin, List<String> groups) {
      UserName name =
          UserName.parse(fullName)
              .orElseThrow(() -> new IllegalArgumentException("Write the name as account:user"));
      try {
        Names.checkNewAccount(name.account(), DEFAULTS.resellerPrefix());
        Names.checkNewUser(name.user());
        groups.forEach(group -> new AccountGroup(name.account(), group).checkNew());
      } catch (Refusal refusal) {
        throw new IllegalArgumentException(refusal.reason(), refusal);
      }
      AdminLevel level = admin ? AdminLevel.ADMIN : AdminLevel.USER;
      User user =
          User.first(name, "", User.groupsFor(name, level, List.of()))
              .withAccountGroups(groups.stream().distinct().sorted(Text.UTF8_ORDER).toList());
      return new Profile(Caller.of(user, DEFAULTS.resellerPrefix() + name.account()), List.of());
    }
  }

  @Override
  public Optional<Identity> identity() {
    return Optional.of(profile.caller());
  }

  @Override
  public Optional<Resource> resource() {
    return Optional.empty();
  }

  @Override
  public Decision authorize(Acls acls) {
    return new Decision.Allowed(false, "No routes apply to a TestCaller");
  }

  @Override
  public Decision authorize(String method, Resource resource, Acls acls) {
    return RULES.decide(profile.caller(), method, resource, RULES.contextOf(request), acls);
  }

  @Override
  public boolean can(String action, String resource) {
    // It allows nothing without a store, but refuses a malformed question as it would there.
    RULES.decideAction(profile.caller(), action, resource, RULES.contextOf(request));
    return profile.grants().contains(new Grant(action, resource));
  }

  @Override
  public String cleanAcl(String header, String value) {
    return AclHeaders.clean(header, value);
  }

  @Override
  public Map<String, String> mintMacaroons(ScopePolicy policy) {
    throw noCredential();
  }

  @Override
  public void setMacaroonCookies(ScopePolicy policy, HttpServletResponse response) {
    throw noCredential();
  }

  @Override
  public String signLocator(String locator) {
    throw noCredential();
  }

  @Override
  public Optional<String> cloudCredentials(String provider) {
    return Optional.empty();
  }

  private static IllegalStateException noCredential() {
    return new IllegalStateException(
        "A TestCaller has no token to trade; run AuthFilter with store = memory: instead");
  }
}
