package dev.gatehouse.ldap.internal.sync;

import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.ldap.internal.client.BindServer;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the replicator leaves for the nodes to check passwords by: the server, and each user's DN.
 */
public record BindState(SyncState state) {
  private static final String ALL = "bind/";

  /** Encrypted, so that writing to the store is not enough to have passwords sent elsewhere. */
  private static final String SERVER = ALL + "server";

  public Optional<BindServer> server() {
    return state.readEncrypted(SERVER, BindServer::parse);
  }

  public Optional<String> dnOf(UUID user) {
    return state.read(ALL + user, json -> Json.text(json, "dn"));
  }

  /**
   * Stores these, and removes all else.
   *
   * @param server null if passwords are not to be checked
   */
  public void update(SyncRun run, @Nullable BindServer server, Map<UUID, String> dns) {
    Set<String> stale = state.names(ALL).collect(Collectors.toSet());
    if (server != null) {
      stale.remove(SERVER);
      if (!Documents.unlessDamaged(this::server).equals(Optional.of(server))) {
        run.write(() -> state.writeEncrypted(SERVER, server.toJson()));
        run.reportChange(SyncRun.Change.UPDATE, "the server for passwords, to " + server.url());
      }
      dns.forEach(
          (user, dn) -> {
            run.keepLock();
            stale.remove(ALL + user);
            if (!Documents.unlessDamaged(() -> dnOf(user)).equals(Optional.of(dn))) {
              run.write(() -> state.write(ALL + user, Json.object().put("dn", dn)));
            }
          });
    }
    stale.forEach(name -> run.write(() -> state.delete(name)));
  }
}
