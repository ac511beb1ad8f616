package dev.gatehouse.internal.oidc.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.accounts.provider.Providers;
import dev.gatehouse.internal.authz.role.Role;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.authz.role.Trust;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.sts.WebIdentities;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.oidc.remote.ProviderFailure;
import dev.gatehouse.internal.oidc.remote.ProviderTokens;
import dev.gatehouse.internal.oidc.remote.ProviderTokens.InvalidToken;
import dev.gatehouse.internal.oidc.remote.ProviderTokens.UnverifiedToken;
import dev.gatehouse.internal.oidc.remote.ProviderTokens.VerifiedToken;
import dev.gatehouse.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Matches a token to a role's trust. Only the providers of the role's own account have a say. */
public record TrustedTokens(Providers providers, Roles roles, ProviderTokens tokens)
    implements WebIdentities {
  private static final String INVALID = "InvalidIdentityToken";

  /** The subject travels in the session token, and so in every request. */
  private static final int MAX_SUBJECT_BYTES = 512;

  @Override
  public Grant grant(String account, String role, String token, RequestTrace trace) {
    try {
      return grant(account, role, new UnverifiedToken(token), trace);
    } catch (InvalidToken e) {
      throw S3Error.invalid(e.isExpired() ? "ExpiredTokenException" : INVALID, e.reason());
    } catch (ProviderFailure e) {
      throw S3Error.invalid("IDPCommunicationError", e.reason());
    }
  }

  /** Clusters often share an issuer, and differ only in their keys, so several may be tried. */
  private Grant grant(String account, String roleName, UnverifiedToken token, RequestTrace trace) {
    List<Provider> issuers =
        providers.ofNameOrId(account).stream().filter(token::namesIssuerOf).toList();
    if (issuers.isEmpty()) {
      throw S3Error.invalid(INVALID, "The account has no provider with the token's issuer");
    }
    Provider first = issuers.get(0);
    trace.setAccount(RequestTrace.AccountRef.named(first.account()));
    Optional<Role> role = roles.accountRules(first.account()).role(roleName);
    List<Trust> trusts = role.map(Role::trust).orElse(List.of());
    List<Provider> trusted =
        issuers.stream().filter(each -> trusts.stream().anyMatch(t -> t.isIn(each))).toList();

    List<Refusal> refusals = new ArrayList<>();
    // A token is checked in any case, so that a forged one learns nothing of the roles.
    for (Provider provider : trusted.isEmpty() ? List.of(first) : trusted) {
      try {
        return grant(provider, role, tokens.verify(provider, token), trace);
      } catch (InvalidToken | ProviderFailure e) {
        refusals.add(e);
      } catch (S3Error afterItsSignaturePassed) {
        refusals.add(0, afterItsSignaturePassed);
      }
    }
    throw refusals.get(0);
  }

  private static Grant grant(
      Provider provider, Optional<Role> role, VerifiedToken token, RequestTrace trace) {
    JWTClaimsSet claims = token.claims();
    String subject = claims.getSubject();
    if (subject.getBytes(UTF_8).length > MAX_SUBJECT_BYTES || Text.hasControl(subject)) {
      throw S3Error.invalid(
          INVALID, "The token's subject is over 512 bytes, or has a control character");
    }
    trace.addDetail("provider", provider.name());
    trace.addDetail("subject", subject);
    Optional<String> unmet = provider.settings().requiredClaims().firstUnmet(claims.getClaims());
    if (unmet.isPresent()) {
      throw S3Error.denied("The token lacks the required value of the claim " + unmet.get());
    }
    Trust trust =
        role.stream()
            .flatMap(found -> found.trust().stream())
            .filter(each -> each.isIn(provider) && each.admits(claims.getAudience(), subject))
            .findFirst()
            .orElseThrow(
                () ->
                    S3Error.denied(
                        "No such role trusts the subject %s with the token's audience"
                            .formatted(subject)));
    return new Grant(
        provider, provider.settings().bindingFor(token.key()), role.orElseThrow(), trust, subject);
  }
}
