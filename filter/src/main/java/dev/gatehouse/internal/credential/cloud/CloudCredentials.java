package dev.gatehouse.internal.credential.cloud;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.UserListener;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.cache.CacheFreshness;
import dev.gatehouse.internal.cache.Stamped;
import dev.gatehouse.internal.cache.TrustedCache;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectPath;
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * Users' credentials files for other clouds, encrypted. They outlive a new password, and die with
 * their user.
 */
public final class CloudCredentials implements UserListener, ContainerOwner {
  private static final Container FILES = new Container(".cloud_credentials");

  private record Slot(UUID user, CloudProvider provider) {}

  private final Documents documents;
  private final KeyRing ring;
  private final Users users;
  private final AccountIds ids;
  private final Leases leases;
  private final Journal journal;
  private final TrustedCache<Slot, Optional<String>> cache;

  public CloudCredentials(
      Documents documents,
      KeyRing ring,
      Users users,
      AccountIds ids,
      Leases leases,
      Journal journal) {
    this.documents = documents;
    this.ring = ring;
    this.users = users;
    this.ids = ids;
    this.leases = leases;
    this.journal = journal;
    this.cache = journal.newCache();
  }

  /** Returns the caller's file, from memory if possible. */
  public Optional<String> find(Caller caller, CloudProvider provider) {
    if (caller.assumedRole() != null || caller.hasSignedScope()) {
      return Optional.empty();
    }
    UUID uuid = requireNonNull(caller.uuid());
    ObjectPath path = pathOf(caller.userName(), provider);
    return cache
        .get(
            new Slot(uuid, provider),
            slot -> {
              CacheFreshness.Stamp stamp = journal.stamp(caller.userName().tag());
              // The uuid keeps a new user from inheriting what a crash left of an earlier one of
              // its name.
              Optional<String> file =
                  documents
                      .read(
                          path,
                          json ->
                              Json.uuid(json, "user").equals(uuid)
                                  ? ring.decrypt(Json.text(json, "file"), path)
                                  : "")
                      .filter(text -> !text.isEmpty());
              return Optional.of(new Stamped<>(file, stamp));
            })
        .orElseThrow();
  }

  /** Throws {@link IllegalArgumentException} for an invalid file, and keeps the earlier one. */
  public void put(Actor actor, UserName name, CloudProvider provider, byte[] file) {
    ObjectPath path = pathOf(name, provider);
    String encrypted = ring.encrypt(provider.check(file), path);
    change(
        actor,
        name,
        uuid ->
            documents.write(
                path, Json.object().put("user", uuid.toString()).put("file", encrypted)));
  }

  public void delete(Actor actor, UserName name, CloudProvider provider) {
    change(actor, name, uuid -> documents.store().delete(pathOf(name, provider)));
  }

  @Override
  public void check(Findings findings) {
    findings.eachIn(
        FILES,
        file -> {
          if (!users.hasOwner(file)) {
            findings.delete(file, "The cloud credentials " + file.name() + " belong to no user");
          }
        });
  }

  @Override
  public void clearAccount(String account) {
    documents.ownersIn(FILES, account).forEach(this::afterDelete);
  }

  @Override
  public void afterDelete(UserName name) {
    Arrays.stream(CloudProvider.values())
        .forEach(provider -> documents.store().delete(pathOf(name, provider)));
  }

  private void change(Actor actor, UserName name, Consumer<UUID> write) {
    AdminRights.requireSuperAdmin(actor);
    leases.run(
        actor,
        name.account(),
        () -> {
          User user = users.read(name).orElseThrow(Users::noSuchUser);
          UUID uuid = user.uuid(ids.require(name.account()));
          journal.change(name.tag(), () -> write.accept(uuid));
        });
  }

  private ObjectPath pathOf(UserName name, CloudProvider provider) {
    return documents.object(FILES, name.account(), name.user(), provider.key());
  }
}
