package dev.gatehouse.storage.internal.large;

import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Authorizes one method on many objects, with one read of the ACLs for a run in one container. */
public final class SegmentAccess {
  private final AclAuthorizer authorizer;
  private final String method;
  private @Nullable Resource container;
  private @Nullable Function<Resource, AuthorizedResource> inContainer;

  public SegmentAccess(AclAuthorizer authorizer, String method) {
    this.authorizer = authorizer;
    this.method = method;
  }

  public AuthorizedResource authorize(Resource resource) {
    Resource parent = new Resource(resource.account(), resource.container(), null);
    if (inContainer == null || !parent.equals(container)) {
      inContainer = authorizer.authorizeEach(method, parent);
      container = parent;
    }
    return inContainer.apply(resource);
  }
}
