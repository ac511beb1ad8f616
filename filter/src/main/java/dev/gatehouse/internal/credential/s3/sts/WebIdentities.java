package dev.gatehouse.internal.credential.s3.sts;

import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.authz.role.Role;
import dev.gatehouse.internal.authz.role.Trust;
import dev.gatehouse.internal.http.RequestTrace;

/** Decides whether a provider's token may take on a role. A node has it from gatehouse-oidc. */
public interface WebIdentities {
  /**
   * Why the token may.
   *
   * @param binding ties a key to what the provider's settings asked of the token
   */
  record Grant(Provider provider, String binding, Role role, Trust trust, String subject) {}

  /**
   * Throws a refusal with the code that STS has for it.
   *
   * @param account its name or its id
   */
  Grant grant(String account, String role, String token, RequestTrace trace);
}
