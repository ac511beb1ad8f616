package dev.gatehouse.internal.accounts.provider;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.internal.text.UnicodeForms;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a provider's claims mean in its account.
 *
 * @param name what a new user is called; null if the claims do not say
 * @param level never above the account's admin
 */
public record Person(String subject, @Nullable String name, List<String> groups, AdminLevel level) {
  /** As OpenID Connect has it. */
  private static final int MAX_SUBJECT_LENGTH = 255;

  /** Reads claims that have been verified, or refuses them. */
  public static Person of(Provider provider, Map<String, ?> claims) {
    SignInSettings settings = requireNonNull(provider.settings().signIn());
    Optional<String> unmet = provider.settings().requiredClaims().firstUnmet(claims);
    if (unmet.isPresent()) {
      throw Refusal.forbidden(
          "This account does not let you in: your claim "
              + unmet.get()
              + " has no value that it accepts");
    }
    // Entra does this past 200 groups. To go on without them would drop a group that denies.
    if (claims.get("_claim_names") instanceof Map<?, ?> elsewhere
        && claimsFor(provider).stream().anyMatch(elsewhere::containsKey)) {
      throw Refusal.forbidden(
          "You are in too many groups for the provider to list; it must send only this application's");
    }
    if (!(claims.get("sub") instanceof String subject) || subject.length() > MAX_SUBJECT_LENGTH) {
      throw Refusal.unauthorized("The token's subject must be a text of up to 255 characters");
    }
    List<String> groups =
        ClaimRules.valuesOf(claims, settings.groupsClaim()).stream()
            .flatMap(theirs -> Stream.ofNullable(settings.groups().get(theirs)))
            .distinct()
            .sorted(Text.UTF8_ORDER)
            .toList();
    boolean isAdmin =
        !settings.adminClaims().isEmpty() && settings.adminClaims().firstUnmet(claims).isEmpty();
    return new Person(
        subject, nameIn(claims, settings), groups, isAdmin ? AdminLevel.ADMIN : AdminLevel.USER);
  }

  /** Returns the claims that the provider's settings look at. */
  public static Set<String> claimsFor(Provider provider) {
    SignInSettings settings = requireNonNull(provider.settings().signIn());
    Set<String> names = new HashSet<>(provider.settings().requiredClaims().allowed().keySet());
    names.addAll(settings.adminClaims().allowed().keySet());
    names.add(settings.nameClaim());
    if (!settings.groups().isEmpty()) {
      names.add(settings.groupsClaim());
    }
    return names;
  }

  private static @Nullable String nameIn(Map<String, ?> claims, SignInSettings settings) {
    return ClaimRules.believed(claims, settings.nameClaim()) instanceof String name
        ? UnicodeForms.composed(name)
        : null;
  }

  String newName() {
    if (name == null) {
      throw Refusal.forbidden(
          "The provider sent no name for you: its name_claim is missing, or is an unverified e-mail address");
    }
    Names.checkNewUser(name);
    return name;
  }
}
