package dev.gatehouse.store.tests;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

class FileStoreContractTest extends StoreContract {
  @TempDir Path root;

  @Override
  Map<String, String> settings() {
    return Map.of("store", "file:" + root);
  }
}
