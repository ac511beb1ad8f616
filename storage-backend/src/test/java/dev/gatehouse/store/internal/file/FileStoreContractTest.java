package dev.gatehouse.store.internal.file;

import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.StoreContract;
import dev.gatehouse.store.internal.Stores;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

class FileStoreContractTest extends StoreContract {
  @TempDir Path root;

  @Override
  protected ObjectStore open() {
    return Stores.open("file:" + root, Map.of());
  }
}
