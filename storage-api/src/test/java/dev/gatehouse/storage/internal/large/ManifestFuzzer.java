package dev.gatehouse.storage.internal.large;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.RelativeName;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import java.util.List;
import java.util.function.Predicate;

/**
 * What a manifest, an {@code X-Object-Manifest} or a line of a bulk delete names stays in its
 * account, and anything else is refused as the client's error.
 */
public final class ManifestFuzzer implements Predicate<String> {
  private static final String ACCOUNT = "AUTH_a";

  @Override
  public boolean test(String input) {
    try {
      if (input.startsWith("dynamic ")) {
        check(DynamicManifest.parse(ACCOUNT, input.substring(8)).listing());
      } else if (input.startsWith("delete ")) {
        check(RelativeName.resolve(ACCOUNT, HttpText.unquote(input.substring(7), "A name")));
      } else {
        for (RequestedSegment entry : RequestedSegment.parse(ACCOUNT, input.getBytes(ISO_8859_1))) {
          Resource named = entry.resource();
          check(named);
          assertNotNull(named.object());
          assertEquals(named, RelativeName.resolve(ACCOUNT, RelativeName.of(named)));
        }
      }
      return true;
    } catch (StorageRefusal refusal) {
      assertTrue(refusal.status() == 400 || refusal.status() == 413);
      return false;
    }
  }

  private static void check(Resource named) {
    assertEquals(ACCOUNT, named.account());
    assertFalse(named.container().isEmpty() || named.container().contains("/"));
    List<String> segments = List.of(RelativeName.of(named).split("/", -1));
    assertFalse(segments.contains(".") || segments.contains(".."));
  }
}
