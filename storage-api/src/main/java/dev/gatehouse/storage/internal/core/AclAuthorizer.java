package dev.gatehouse.storage.internal.core;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.Access;
import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import java.util.Optional;
import java.util.function.Function;

/** Looks up a resource's ACLs and asks the filter about them, on behalf of one request. */
public final class AclAuthorizer {
  /** The filter said no. */
  public static final class DeniedException extends RuntimeException {
    private final Decision.Denied decision;

    private DeniedException(Decision.Denied decision) {
      super(decision.reason(), null, false, false);
      this.decision = decision;
    }

    public Decision.Denied decision() {
      return decision;
    }
  }

  private final ObjectStore store;
  private final Access access;

  public AclAuthorizer(ObjectStore store, Access access) {
    this.store = store;
    this.access = access;
  }

  /** Returns the ACLs that an authorizer on this store would use. */
  public static Acls aclsOf(ObjectStore store, Resource resource) {
    return acls(
        accountMetadata(store, resource), containerMetadata(store, resource).orElse(Metadata.NONE));
  }

  /** Authorizes the request for the resource that its own path names, or throws. */
  public AuthorizedResource authorize() {
    return authorize(access.resource().orElseThrow(), access::authorize);
  }

  /**
   * Like {@link #authorize()} for an object's download or upload, by ACLs that may be a moment old.
   * An upload must go through {@link ContainerLifecycle#save}, which reads the container again.
   */
  public AuthorizedResource authorizeTransfer() {
    if (!(store instanceof AclCachingStore cache)) {
      return authorize();
    }
    Resource object = access.resource().orElseThrow();
    ContainerPath container =
        new ContainerPath(object.account(), requireNonNull(object.container()));
    return decide(
        object,
        cache.recentMetadata(object.account()).map(Metadata::fromStore).orElse(Metadata.NONE),
        cache.recentMetadata(container).map(Metadata::fromStore),
        access::authorize);
  }

  /** Authorizes {@code method} on any resource, such as a copy's source, or throws. */
  public AuthorizedResource authorize(String method, Resource resource) {
    return authorize(resource, acls -> access.authorize(method, resource, acls));
  }

  /** Like {@link #authorize(String, Resource)} for many objects, with one read of the ACLs. */
  public Function<Resource, AuthorizedResource> authorizeEach(String method, Resource container) {
    Metadata account = accountMetadata(store, container);
    Optional<Metadata> metadata = containerMetadata(store, container);
    return object ->
        decide(object, account, metadata, acls -> access.authorize(method, object, acls));
  }

  private AuthorizedResource authorize(Resource resource, Function<Acls, Decision> decider) {
    try {
      return decide(
          resource, accountMetadata(store, resource), containerMetadata(store, resource), decider);
    } catch (StoreException e) {
      // A store on Swift refuses to show an account of another reseller. That is no outage.
      if (e.kind() == StoreException.Kind.FORBIDDEN
          && noAclOpens(resource.account())
          && decider.apply(Acls.NONE) instanceof Decision.Denied denied) {
        throw new DeniedException(denied);
      }
      throw e;
    }
  }

  private boolean noAclOpens(String account) {
    Resource anyObject = new Resource(account, "c", "o");
    return access.authorize("GET", anyObject, Acls.NONE.withRead(".r:*"))
        instanceof Decision.Denied;
  }

  private static AuthorizedResource decide(
      Resource resource,
      Metadata account,
      Optional<Metadata> container,
      Function<Acls, Decision> decider) {
    Decision decision = decider.apply(acls(account, container.orElse(Metadata.NONE)));
    if (decision instanceof Decision.Allowed allowed) {
      return new AuthorizedResource(resource, allowed.owner(), account, container);
    }
    throw new DeniedException((Decision.Denied) decision);
  }

  private static Metadata accountMetadata(ObjectStore store, Resource resource) {
    return store.accountMetadata(resource.account()).map(Metadata::fromStore).orElse(Metadata.NONE);
  }

  private static Optional<Metadata> containerMetadata(ObjectStore store, Resource resource) {
    return Optional.ofNullable(resource.container())
        .flatMap(name -> store.containerMetadata(new ContainerPath(resource.account(), name)))
        .map(Metadata::fromStore);
  }

  private static Acls acls(Metadata account, Metadata container) {
    return Acls.NONE
        .withAccount(account.system().get(Metadata.ACCOUNT_ACL))
        .withRead(container.system().get(Metadata.READ_ACL))
        .withWrite(container.system().get(Metadata.WRITE_ACL))
        .withSyncKey(container.system().get(Metadata.SYNC_KEY));
  }
}
