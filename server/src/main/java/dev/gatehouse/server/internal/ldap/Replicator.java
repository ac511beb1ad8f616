package dev.gatehouse.server.internal.ldap;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.directory.Notebook;
import dev.gatehouse.internal.directory.Replica;
import dev.gatehouse.internal.directory.Report;
import dev.gatehouse.store.StoreException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Runs passes, once or until it is stopped. */
public final class Replicator {
  private static final Duration TURN_POLL = Duration.ofSeconds(1);

  private final String id = Secrets.randomHex();
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final Directory directory;
  private final Replica replica;
  private final LdapServer server;
  private final Source source;
  private final Report report;

  public Replicator(Directory directory, LdapServer server, Source source, Report report) {
    this.directory = directory;
    this.replica = directory.replica();
    this.server = server;
    this.source = source;
    this.report = report;
  }

  /** Reports what a pass would change. It writes nothing. */
  public void rehearse() {
    read(new Pass(directory, notebook(), report, true, () -> {}), () -> {});
  }

  /** Runs one pass, after any that another replicator is in. */
  public void runOnce() {
    replica.open();
    for (boolean told = false; ; told = true) {
      try {
        pass(report);
        return;
      } catch (Turn.Taken e) {
        if (!told) {
          report.note("Waiting, since " + e.getMessage() + ".");
        }
        if (pause(TURN_POLL)) {
          throw new PassFailed(e.getMessage() + ", and this one was stopped");
        }
      }
    }
  }

  /** Runs passes until {@link #stop}. It outlasts outages of the directory and of the store. */
  public void follow(Duration interval) {
    replica.open();
    NewsOnly news = new NewsOnly(report);
    do {
      try {
        pass(news);
      } catch (Turn.Taken e) {
        news.note("Standing by, since " + e.getMessage() + ".");
      } catch (PassFailed | StoreException e) {
        news.fault("A pass failed, and will be tried again: " + e.getMessage());
      }
      news.endPass();
    } while (!pause(interval));
  }

  /** Ends the pass before its next search or write. Any thread may call this. */
  public void stop() {
    stopped.countDown();
  }

  void pass(Report report) {
    Turn turn = new Turn(id, notebook(), directory.clock());
    Runnable mayGoOn =
        () -> {
          if (stopped.getCount() == 0) {
            throw new PassFailed("the replicator was stopped");
          }
          turn.confirm();
        };
    if (turn.take()) {
      // The last write of that turn may have gone without its note in the journal.
      replica.announceEverything();
    }
    Pass pass = new Pass(directory, notebook(), report, false, mayGoOn);
    try {
      read(pass, mayGoOn);
    } catch (RuntimeException e) {
      giveUp(turn, pass, e);
      throw e;
    }
    turn.finish();
  }

  private static void giveUp(Turn turn, Pass pass, RuntimeException cause) {
    try {
      if (pass.hasWritten()) {
        turn.breakOff();
      } else {
        turn.finish();
      }
    } catch (StoreException e) {
      cause.addSuppressed(e);
    }
  }

  private void read(Pass pass, Runnable beforeSearch) {
    try (Searches searches = new Searches(server.connect(), beforeSearch)) {
      source.replicate(searches, pass);
    }
  }

  private Notebook notebook() {
    return replica.notebook(source.scope());
  }

  /** Returns whether the replicator was stopped meanwhile. */
  private boolean pause(Duration time) {
    try {
      return stopped.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }
}
