package dev.gatehouse.internal.wiring;

import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.group.GroupChecks;
import dev.gatehouse.internal.activity.ActivityRecorder;
import dev.gatehouse.internal.activity.ActivitySearch;
import dev.gatehouse.internal.activity.ActivityStore;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.maintenance.Checkup;
import dev.gatehouse.internal.maintenance.Import;
import dev.gatehouse.internal.maintenance.TempauthImport;
import dev.gatehouse.internal.persistence.ContainerOwner;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Journal;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import java.time.Clock;
import java.util.List;

/** Builds the activity log, {@code check} and import. */
public final class MaintenanceWiring {
  private final Components parts;
  private final Config config;
  private final Clock clock;

  public MaintenanceWiring(Components parts) {
    this.parts = parts;
    this.config = parts.get(Config.class);
    this.clock = parts.get(Clock.class);
  }

  public void addAll() {
    Documents documents = parts.get(Documents.class);
    Leases leases = parts.get(Leases.class);
    KeyRing ring = parts.get(KeyRing.class);
    Journal journal = parts.get(Journal.class);
    StoreFormat format = parts.get(StoreFormat.class);
    AccountIds ids = parts.get(AccountIds.class);
    Users users = parts.get(Users.class);

    ActivityStore activity = new ActivityStore(documents);
    ActivityRecorder recorder =
        parts.add(new ActivityRecorder(config, activity, ids, users, clock));
    parts.add(new ActivitySearch(activity, recorder, ids, users));

    parts.add(new Checkup(documents, leases, parts.all(ContainerOwner.class)));
    parts.add(
        new Import(
            documents,
            format,
            ids,
            journal,
            ring,
            new Checkup(documents, leases, List.of(parts.get(GroupChecks.class))),
            new TempauthImport(
                config.resellerPrefix(),
                format,
                parts.get(Accounts.class),
                ids,
                users,
                parts.get(UserAdmin.class))));
  }
}
