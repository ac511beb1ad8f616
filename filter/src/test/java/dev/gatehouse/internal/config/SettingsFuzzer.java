package dev.gatehouse.internal.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gatehouse.fuzz.Fuzzer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;

/** A settings file means the same however it is saved, and a complaint says where the fault is. */
public final class SettingsFuzzer implements Fuzzer {
  @Override
  public boolean accepts(String input) {
    byte[] bytes = input.getBytes(ISO_8859_1);
    boolean asIni = accepts("a.conf", bytes);
    return accepts("a.properties", bytes) || asIni;
  }

  private static boolean accepts(String file, byte[] bytes) {
    Optional<Map<Setting, String>> settings = read(file, bytes);
    settings.ifPresent(
        values -> {
          String windows = "\uFEFF" + TextFile.decode(file, bytes).lines().collect(joining("\r\n"));
          assertEquals(settings, read(file, windows.getBytes(StandardCharsets.UTF_16LE)));
          values.forEach(
              (setting, value) -> assertEquals(Optional.of(value), setting.normalize(value)));
        });
    return settings.filter(values -> !values.isEmpty()).isPresent();
  }

  private static Optional<Map<Setting, String>> read(String file, byte[] bytes) {
    try {
      return Optional.of(SettingsFile.parse(file, TextFile.decode(file, bytes)));
    } catch (IllegalArgumentException e) {
      assertTrue(
          e.getMessage().startsWith(file + ", line ")
              || e.getMessage().startsWith(file + " has no settings"),
          e::getMessage);
      return Optional.empty();
    }
  }
}
