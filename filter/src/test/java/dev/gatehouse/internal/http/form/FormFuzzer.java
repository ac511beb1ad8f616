package dev.gatehouse.internal.http.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gatehouse.fuzz.Fuzzer;
import dev.gatehouse.internal.http.Refusal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;

/** A form is read or refused, and each of its files is a piece of what was sent. */
public final class FormFuzzer implements Fuzzer {
  @Override
  public boolean accepts(String input) {
    return Fuzzer.unless(Refusal.class, () -> read(input)).orElse(false);
  }

  private static boolean read(String input) {
    InputStream body = new ByteArrayInputStream(input.getBytes(ISO_8859_1));
    FormReader reader = new FormReader(body, "multipart/form-data; boundary=b", Clock.systemUTC());
    try {
      for (FormReader.Part part = reader.next(); part != null; part = reader.next()) {
        if (part.filename() == null) {
          reader.text();
        } else {
          assertTrue(input.contains(new String(reader.file().readAllBytes(), ISO_8859_1)));
        }
      }
      return true;
    } catch (IOException cutShort) {
      return false;
    }
  }
}
