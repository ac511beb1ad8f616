package dev.gatehouse.server.internal.cli.store;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.ldap.internal.Replicator;
import dev.gatehouse.ldap.internal.ReplicatorWiring;
import dev.gatehouse.ldap.internal.source.AdminGroups;
import dev.gatehouse.ldap.internal.source.SyncSource;
import dev.gatehouse.ldap.internal.source.UfdsSource;
import dev.gatehouse.server.internal.cli.common.Examples;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "replicate",
    description = "Keep accounts and users in sync with an LDAP directory.")
@Examples("replicate --ufds --follow --interval 1m ldaps://ufds.example.com")
public final class ReplicateCommand extends JobCommand {
  private static final Duration TIME_TO_STOP = Duration.ofSeconds(10);

  @Mixin LdapOptions ldap;

  @Mixin DirectoryOptions people;

  @Option(names = "--ufds", description = "Follow UFDS's changelog.")
  boolean ufds;

  @Option(
      names = "--from-start",
      description = "With --ufds, read the whole changelog again, and drop what it does not show.")
  boolean fromStart;

  @Option(
      names = "--account-wide-grants",
      description = "With --ufds, keep the CAN rules that name no resource.")
  boolean accountWideGrants;

  @Option(
      names = "--reseller-admin-group",
      paramLabel = "DN",
      converter = LdapOptions.ToDn.class,
      description = "The group whose members are reseller admins.")
  @Nullable String resellerAdmins;

  @Option(names = "--follow", description = "Keep running, with a pause between sync runs.")
  boolean follow;

  @Option(
      names = "--interval",
      paramLabel = "DURATION",
      description = "That pause (default: 10s with --ufds, and otherwise 1m).")
  @Nullable Duration interval;

  @Option(names = "--dry-run", description = "Print what one run would change, and write nothing.")
  boolean dryRun;

  @Option(
      names = "--allow-mass-deletion",
      description = "Accept, for one run, a directory from which much is missing.")
  boolean allowMassDeletion;

  @Override
  public Integer call() {
    requireUsage(
        !follow || !(dryRun || allowMassDeletion || fromStart),
        "--dry-run, --allow-mass-deletion and --from-start are for one run, not for --follow");
    requireUsage(
        interval == null || (follow && !interval.isZero()),
        "--interval needs --follow, and 1 second or more");
    SyncSource source = source();
    requireStore("Replication");
    return run(
        "Replication",
        dryRun ? "Would change" : "Changed",
        (node, report) ->
            replicate(
                ReplicatorWiring.create(
                    node, ldap.server(environment(), terminal()), source, report)));
  }

  private SyncSource source() {
    requireUsage(
        ufds ? !people.anyGiven() : !fromStart && !accountWideGrants,
        "The options for --ufds and those for --account do not go together");
    return ufds
        ? new UfdsSource(
            new AdminGroups(null, resellerAdmins), fromStart, allowMassDeletion, accountWideGrants)
        : people.source(ldap, resellerAdmins, allowMassDeletion);
  }

  /**
   * On SIGTERM the sync run releases its lock, so that the next replicator need not wait for it.
   */
  private void replicate(Replicator replicator) {
    CountDownLatch ended = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(replicator, ended)));
    try {
      if (dryRun) {
        replicator.dryRun();
      } else if (follow) {
        replicator.follow(requireNonNullElse(interval, Duration.ofSeconds(ufds ? 10 : 60)));
      } else {
        replicator.runOnce();
      }
    } finally {
      ended.countDown();
    }
  }

  private static void stop(Replicator replicator, CountDownLatch ended) {
    replicator.stop();
    try {
      ended.await(TIME_TO_STOP.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
