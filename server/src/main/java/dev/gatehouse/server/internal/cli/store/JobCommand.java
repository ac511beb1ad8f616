package dev.gatehouse.server.internal.cli.store;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.ldap.internal.client.SyncException;
import dev.gatehouse.server.internal.cli.common.CommandException;
import dev.gatehouse.server.internal.cli.common.ConsoleReport;
import dev.gatehouse.server.internal.cli.common.JsonOption;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import picocli.CommandLine.Mixin;

/** A command that does one job on the store, and reports as it goes. */
abstract class JobCommand extends StoreCommand {
  /** Work on a store that servers may be using at the same time. */
  interface Job {
    void run(Node node, ConsoleReport progress) throws IOException;
  }

  @Mixin JsonOption json;

  /** Opening a file store makes its folder, which a mistyped path should not leave behind. */
  void requireStore(String task) {
    try {
      String location = resolve(given()).text(Setting.STORE);
      require(
          !location.startsWith(FILE_STORE)
              || Files.isDirectory(Path.of(location.substring(FILE_STORE.length()))),
          "there is no store at " + location + "; check --data, --config or --store");
    } catch (IllegalArgumentException e) {
      throw new CommandException(task + " failed: " + e.getMessage());
    }
  }

  /**
   * Runs a job, and returns the command's exit status.
   *
   * @param task starts the line of any failure
   * @param done starts each line of progress, such as "Exported"
   */
  int run(String task, String done, Job job) {
    try {
      Map<String, String> given = given();
      if (!resolve(given).isSet(Setting.SECRET_KEY)) {
        secrets()
            .saved(Setting.SECRET_KEY)
            .ifPresent(key -> given.put(Setting.SECRET_KEY.key(), key));
      }
      Config config = resolve(given);
      require(
          !config.hasMemoryStore(),
          "store = memory: is new and empty in each process, so this command cannot reach it");
      ConsoleReport progress = new ConsoleReport(out(), err(), done, json);
      try (ObjectStore opened = config.openStore()) {
        job.run(Node.attach(config, opened, Clock.systemUTC()), progress);
      }
      return progress.finish();
    } catch (IllegalArgumentException | StoreException | Refusal | SyncException e) {
      throw new CommandException(task + " failed: " + e.getMessage());
    } catch (NoSuchFileException e) {
      throw new CommandException(task + " failed: there is no " + e.getFile() + ".");
    } catch (IOException e) {
      throw new CommandException(task + " failed: " + e + ".");
    }
  }
}
