package dev.gatehouse.store.tests;

import dev.gatehouse.testkit.SwiftCluster;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;

class SwiftStoreContractIT extends StoreContract {
  @AutoClose private static final SwiftCluster SWIFT = SwiftCluster.start();

  @Override
  Map<String, String> settings() {
    return StoreCalls.with(SWIFT.settings(), "reseller_prefix", "AUTH_");
  }

  @Override
  boolean carries(String name) {
    return Arrays.stream(name.split("/")).noneMatch(part -> part.equals(".") || part.equals(".."));
  }
}
