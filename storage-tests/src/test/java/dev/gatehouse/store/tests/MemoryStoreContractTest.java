package dev.gatehouse.store.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.store.ObjectStore;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MemoryStoreContractTest extends StoreContract {
  @Override
  Map<String, String> settings() {
    return Map.of("store", "memory:");
  }

  /** Nodes share one only by being given the same object. */
  @Override
  ObjectStore reopen() {
    return store;
  }

  /** No test here: this store's objects are on the heap by design. */
  @Override
  void severalLargeObjectsPassThroughASmallHeap() {}

  @Test
  void eachOneStartsEmpty() {
    store.putAccount(account, Map.of());

    try (ObjectStore another = super.reopen()) {
      assertThat(another.accountMetadata(account)).isEmpty();
    }
  }
}
