package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.cache.Subject;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Upload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * Writes an {@link Archive}, or a tempauth section, into the store. It never deletes, and can be
 * repeated.
 */
public final class Import {
  private final Directory directory;
  private final Documents documents;
  private final ObjectStore store;
  private final Layout layout;
  private final AccountIds ids;
  private final boolean overwrite;
  private final Report report;

  /** With {@code overwrite}, what the file holds replaces what is in the store. */
  public Import(Directory directory, boolean overwrite, Report report) {
    this.directory = directory;
    this.documents = directory.documents();
    this.store = documents.store();
    this.layout = documents.layout();
    this.ids = new AccountIds(documents);
    this.overwrite = overwrite;
    this.report = report;
  }

  /**
   * Throws {@link IllegalArgumentException}, having written nothing, if the file is not fit to
   * import.
   */
  public void readFrom(Path file) throws IOException {
    if (!Archive.isOne(file)) {
      new TempauthImport(directory, overwrite, report).readFrom(file);
      return;
    }
    Archive.read(file, new Inspection());
    Restoration restoration = new Restoration();
    try {
      Archive.read(file, restoration);
      restoration.publishAccount();
    } finally {
      directory.journal().change(Subject.EVERYTHING, () -> {});
    }
    if (restoration.kept > 0) {
      report.note(
          "Kept "
              + restoration.kept
              + " objects that were already there; --overwrite replaces them.");
    }
    if (directory.needsAnotherSecretKey()) {
      report.note(
          "The store now has keys that this secret_key does not open. Serve it with the secret_key of the exported store. If it has been served with another, keep that, give the exported one as previous_secret_key, and run gatehouse check --repair.");
    }
  }

  /** Users must never end up in an account that only shares its name with theirs. */
  private final class Inspection implements Archive.Visitor {
    @Override
    public void account(String name, Map<String, String> metadata) {
      if (!name.equals(layout.authAccount())) {
        throw new IllegalArgumentException(
            "the export is of " + name + "; set reseller_prefix to match");
      }
    }

    @Override
    public void container(ContainerPath container, Map<String, String> metadata) {
      String id = metadata.get(Layout.ACCOUNT_ID_KEY);
      if (id != null && Names.isAddressable(container.container())) {
        ids.checkNoRival(container.container(), id);
      }
    }

    @Override
    public void object(ObjectPath object, Upload content) {}
  }

  private final class Restoration implements Archive.Visitor {
    private Runnable publish = () -> {};
    private long kept;

    @Override
    public void account(String name, Map<String, String> metadata) {
      store.putAccount(name, metadata);
    }

    /** An account gets its id last, so that it is not seen before its objects are in. */
    @Override
    public void container(ContainerPath container, Map<String, String> metadata) {
      publishAccount();
      String name = container.container();
      Map<String, String> missing = new HashMap<>(metadata);
      if (!overwrite) {
        missing.keySet().removeAll(store.containerMetadata(container).orElse(Map.of()).keySet());
      }
      String id = missing.remove(Layout.ACCOUNT_ID_KEY);
      if (id != null && Names.isAddressable(name)) {
        directory.accounts().mark(name, id);
        publish =
            () -> {
              ids.publish(name, id);
              store.delete(layout.pendingAccounts().object(name));
            };
      }
      store.putContainer(container, missing);
    }

    @Override
    public void object(ObjectPath object, Upload content) throws IOException {
      // Running nodes depend on the store's own key ring, so it is only ever added to.
      boolean storesOwn =
          object.container().equals(layout.keyRing()) || object.equals(layout.format());
      if (overwrite && !storesOwn) {
        store.put(object, content);
      } else if (store.create(object, content).isEmpty() && !storesOwn) {
        kept++;
      }
      report.tick();
    }

    void publishAccount() {
      publish.run();
      publish = () -> {};
    }
  }
}
