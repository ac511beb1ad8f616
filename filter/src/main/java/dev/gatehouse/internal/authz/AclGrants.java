package dev.gatehouse.internal.authz;

import dev.gatehouse.Acls;
import dev.gatehouse.Buckets.Block;
import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.bucket.BucketRules;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.text.Network;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The step of the {@link Authorizer} that asks the sync key and the ACLs. */
final class AclGrants {
  private static final Decision SYNC =
      new Decision.Allowed(false, "The container's sync key matches");
  private static final Decision REFERRER =
      new Decision.Allowed(false, "A referrer rule of the read ACL allows it");

  private final List<Network> syncHosts;

  AclGrants(Config config) {
    syncHosts =
        Text.commaList(config.text(Setting.ALLOWED_SYNC_HOSTS)).stream()
            .flatMap(host -> Network.parse(host).stream())
            .toList();
  }

  Optional<Decision> grant(
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context,
      Acls acls,
      BucketRules bucket) {
    boolean isObject = resource.object() != null;
    boolean reading = Authorizer.isRead(method);
    if (isObject && isSync(context, acls.syncKey())) {
      return Optional.of(SYNC);
    }
    if (reading ? resource.container() != null : isObject) {
      ContainerAcl acl = ContainerAcl.parse(reading ? acls.read() : acls.write());
      if (reading
          && !bucket.has(Block.IGNORE_PUBLIC_ACLS)
          && acl.allowsReferrer(context.referrer())
          && (isObject || acl.allowsListings())) {
        return Optional.of(REFERRER);
      }
      Optional<String> group =
          caller == null ? Optional.empty() : caller.firstGroupIn(acl.groups());
      if (group.isPresent()) {
        String which = reading ? "read" : "write";
        return Optional.of(
            new Decision.Allowed(false, "The container's " + which + " ACL names " + group.get()));
      }
    }
    return caller == null
        ? Optional.empty()
        : AccountAcl.parse(acls.account()).grant(caller, reading, resource);
  }

  private boolean isSync(RequestContext context, @Nullable String key) {
    if (key == null || key.isEmpty()) {
      return false;
    }
    String claimed = context.syncKey();
    return claimed != null
        && Network.anyContains(syncHosts, context.address())
        && Secrets.equal(claimed, key);
  }
}
