package dev.gatehouse.internal.authz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gatehouse.fuzz.Fuzzer;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A cleaned ACL survives being read and written back. The second line is a referrer. */
public final class AclFuzzer implements Fuzzer {
  @Override
  public boolean accepts(String input) {
    String[] lines = Text.fromHeader(input).split("\n", 2);
    String acl = lines[0];
    if (acl.startsWith("{")) {
      return acceptsForAccount(acl);
    }
    Optional<String> read = Fuzzer.unlessIllegal(() -> ContainerAcl.cleanRead(acl));
    read.ifPresent(
        cleaned -> {
          assertEquals(cleaned, ContainerAcl.cleanRead(cleaned));
          String referrer = lines[lines.length - 1];
          assertTrue(
              cleaned.contains(".r:") || !ContainerAcl.parse(cleaned).allowsReferrer(referrer));
          assertFalse(
              ContainerAcl.parse(cleaned + ",.r:-*").allowsReferrer(referrer),
              "the last rule wins");
        });
    Fuzzer.unlessIllegal(() -> ContainerAcl.cleanWrite(acl))
        .ifPresent(
            cleaned -> {
              assertEquals(read, Optional.of(cleaned));
              assertEquals(List.of(), ContainerAcl.parse(cleaned).referrers());
            });
    return read.isPresent();
  }

  private static boolean acceptsForAccount(String acl) {
    Optional<String> cleaned = Fuzzer.unlessIllegal(() -> AccountAcl.clean(acl));
    String stored = cleaned.orElse("");
    assertEquals(stored, AccountAcl.clean(stored));
    assertTrue(stored.chars().allMatch(c -> c >= ' ' && c < 0x7F), "it fits a header");
    assertEquals(grants(acl), grants(stored), "one that is refused grants nothing");
    return cleaned.isPresent();
  }

  private static List<Map.Entry<String, List<String>>> grants(String acl) {
    return AccountAcl.parse(acl).levels().entrySet().stream()
        .filter(level -> !level.getValue().isEmpty())
        .toList();
  }
}
