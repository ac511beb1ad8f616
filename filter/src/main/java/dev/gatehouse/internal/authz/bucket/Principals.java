package dev.gatehouse.internal.authz.bucket;

import static dev.gatehouse.internal.text.Checks.require;
import static java.util.stream.Collectors.toUnmodifiableMap;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.policy.aws.AwsPrincipal;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Binds the names in a policy to identities, which no namesake has: an account's id, followed by
 * the uuid of a user or a role.
 */
public record Principals(AccountIds ids, Users users, Roles roles) {
  /** Each costs a few reads. */
  private static final int MAX_IN_POLICY = 100;

  static List<String> identitiesOf(Caller caller) {
    String account = caller.accountId().orElse("");
    Caller.AssumedRole role = caller.assumedRole();
    if (role == null) {
      return List.of(account, account + "/user/" + caller.uuid());
    }
    String assumed = account + "/role/" + role.uuid();
    return List.of(account, assumed, assumed + "/" + role.session());
  }

  /** Throws {@link IllegalArgumentException} if the policy names what does not exist. */
  Map<AwsPrincipal, String> bind(AwsPolicy policy) {
    Set<AwsPrincipal> all = policy.principals();
    require(all.size() <= MAX_IN_POLICY, "it names more than 100 principals");
    return all.stream()
        .collect(
            toUnmodifiableMap(
                named -> named, named -> identityOf(named).orElseThrow(() -> unknown(named))));
  }

  /** An id comes before a name, which another account could choose to look like it. */
  Optional<String> identityOf(AwsPrincipal named) {
    if (!TenantBucket.isPossible(named.account())) {
      return Optional.empty();
    }
    return ids.claimant(named.account())
        .or(() -> Optional.of(named.account()))
        .filter(Names::isAddressable)
        .flatMap(
            account -> ids.find(account).flatMap(id -> within(account, named).map(id::concat)));
  }

  private Optional<String> within(String account, AwsPrincipal named) {
    String name = named.name();
    return switch (named.type()) {
      case ACCOUNT -> Optional.of("");
      case USER ->
          Optional.of(name)
              .filter(Names::isAddressable)
              .flatMap(user -> users.uuidOf(new UserName(account, user)))
              .map(uuid -> "/user/" + uuid);
      case ROLE -> role(account, name);
      case SESSION -> {
        int slash = name.indexOf('/');
        yield role(account, name.substring(0, slash)).map(role -> role + name.substring(slash));
      }
    };
  }

  private Optional<String> role(String account, String name) {
    return Optional.of(name)
        .filter(Names::isAddressable)
        .flatMap(role -> roles.roles.read(account, role))
        .map(role -> "/role/" + role.uuid());
  }

  private static IllegalArgumentException unknown(AwsPrincipal named) {
    return new IllegalArgumentException(
        "the principal " + Text.printable(named.toString()) + " does not exist");
  }
}
