package dev.gatehouse.internal.authz.role;

import com.github.benmanes.caffeine.cache.Cache;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Names;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.policy.Rule;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.store.Page;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What admins do to the policies of an account. */
public final class Policies {
  private record Size(long cost, long bytes) {
    static final Size NONE = new Size(0, 0);

    static Size of(Policy policy) {
      return new Size(policy.cost(), policy.bytes());
    }

    Size plus(Size other) {
      return new Size(cost + other.cost, bytes + other.bytes);
    }
  }

  /** By ETag, so that a change need not read every other policy to learn whether it fits. */
  private final Cache<String, Size> sizes = Caches.bounded();

  private final Roles roles;
  private final AccountDocuments<Policy> stored;
  private final AccountIds ids;
  private final Leases leases;
  private final StoreFormat format;

  public Policies(Roles roles, AccountIds ids, Leases leases, StoreFormat format) {
    this.format = format;
    this.roles = roles;
    this.stored = roles.policies;
    this.ids = ids;
    this.leases = leases;
  }

  public Stream<String> names(Actor actor, String account, Page first) {
    AdminRights.requireAdminOf(actor, account);
    ids.require(account);
    return stored.names(account, first);
  }

  public Policy get(Actor actor, String account, String name) {
    AdminRights.requireAdminOf(actor, account);
    return stored.require(account, name);
  }

  /**
   * Creates or replaces a policy, and returns whether it is new.
   *
   * @param uuid null to keep the policy's own, or to give a new policy a random one
   */
  public boolean put(
      Actor actor, String account, String name, List<String> texts, @Nullable UUID uuid) {
    return write(actor, account, name, texts, null, uuid, false);
  }

  /** Creates a policy, or refuses with 412 if it exists. */
  public void create(Actor actor, String account, String name, List<String> texts) {
    write(actor, account, name, texts, null, null, true);
  }

  /** Like {@link #put} or, if it must be new, {@link #create}, for an AWS document. */
  public boolean putDocument(
      Actor actor, String account, String name, AwsPolicy document, boolean mustBeNew) {
    return write(actor, account, name, List.of(), document, null, mustBeNew);
  }

  private boolean write(
      Actor actor,
      String account,
      String name,
      List<String> texts,
      @Nullable AwsPolicy document,
      @Nullable UUID uuid,
      boolean mustBeNew) {
    AdminRights.requireAdminOf(actor, account);
    Names.checkUnlessStored(
        () -> Names.checkNewPolicy(name),
        () -> stored.readUnlessDamaged(account, name).isPresent());
    if (document != null) {
      format.requireUpgraded("A policy in AWS's language");
    }
    List<Rule> rules;
    try {
      rules = Policy.parseRules(texts);
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The policy is refused: " + e.getMessage());
    }
    return leases.call(
        actor,
        account,
        () -> {
          ids.require(account);
          if (mustBeNew) {
            stored.requireAbsent(account, name);
          }
          Optional<Policy> old = stored.readUnlessDamaged(account, name);
          Policy policy =
              new Policy(
                  name,
                  uuid != null ? uuid : old.map(Policy::uuid).orElseGet(UUID::randomUUID),
                  rules,
                  document);
          requireRoom(account, policy, old.map(Policy::bytes).orElse(0));
          stored.write(account, name, policy.toJson());
          return old.isEmpty();
        });
  }

  /** Refuses while a role has the policy: to drop a CAN NOT unnoticed would widen that role. */
  public void delete(Actor actor, String account, String name) {
    AdminRights.requireAdminOf(actor, account);
    leases.run(
        actor,
        account,
        () -> {
          for (Role role : roles.readable(account)) {
            if (role.policies().contains(name)) {
              throw Refusal.conflict("The role " + role.name() + " still has this policy");
            }
          }
          if (!stored.delete(account, name)) {
            throw stored.noSuch();
          }
        });
  }

  private void requireRoom(String account, Policy policy, int bytesBefore) {
    Size all = sizeOfOthers(account, policy.name()).plus(Size.of(policy));
    if (all.cost() > Policy.MAX_COST) {
      throw Refusal.conflict("The policy is refused: " + Policy.TOO_COSTLY);
    }
    // An account that was stored past this limit can be cut down one policy at a time.
    if (all.bytes() > Policy.MAX_BYTES && policy.bytes() > bytesBefore) {
      throw Refusal.conflict("The policy is refused: " + Policy.TOO_LARGE);
    }
  }

  private Size sizeOfOthers(String account, String name) {
    return stored.othersIfRoom(account, name).entrySet().stream()
        .map(
            other ->
                sizes.get(
                    other.getValue().etag(),
                    etag ->
                        stored
                            .readUnlessDamaged(account, other.getKey())
                            .map(Size::of)
                            .orElse(Size.NONE)))
        .reduce(Size.NONE, Size::plus);
  }
}
