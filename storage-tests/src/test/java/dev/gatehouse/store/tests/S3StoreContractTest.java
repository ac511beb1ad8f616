package dev.gatehouse.store.tests;

import dev.gatehouse.testkit.S3Proxy;
import java.util.Map;

class S3StoreContractTest extends StoreContract {
  private final Map<String, String> settings = S3Proxy.shared().newStore();

  @Override
  Map<String, String> settings() {
    return settings;
  }
}
