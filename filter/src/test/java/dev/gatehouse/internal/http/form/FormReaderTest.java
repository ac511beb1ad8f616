package dev.gatehouse.internal.http.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.form.FormReader.Part;
import dev.gatehouse.testkit.TestClock;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FormReaderTest {
  private static final String TYPE = "multipart/form-data; boundary=b0undary";
  private static final String END = "--b0undary--\r\n";

  @Test
  void fieldsAndFilesComeInTheirOrder() throws IOException {
    String form =
        part("name=\"clé\"", "é")
            + part(
                "name=f; filename=\"é 日本;a\\b.eml\"\r\nContent-Type: multipart/mixed; boundary=x",
                "--x")
            + part("name=\"none\"; filename=\"\"", "")
            + END;
    FormReader reader = readerOf(form.getBytes(UTF_8), 1000);

    assertThat(reader.next()).isEqualTo(new Part("clé", null, null));
    assertThat(reader.text()).isEqualTo("é");
    assertThat(reader.next())
        .isEqualTo(new Part("f", "é 日本;a\\b.eml", "multipart/mixed; boundary=x"));
    assertThat(reader.file().readAllBytes()).asString(UTF_8).isEqualTo("--x");
    assertThat(reader.next()).isEqualTo(new Part("none", "", null));
    assertThat(reader.next()).isNull();
    assertThat(reader.next()).isNull();
  }

  @Test
  void aFileKeepsEveryByteHoweverItArrives() throws IOException {
    Random random = new Random(1);
    List<String> pieces =
        List.of("\r", "\n", "\r\n", "-", "\r\n--b0undar", "\0", "ÿ", "x".repeat(999));
    for (int run = 0; run < 300; run++) {
      StringBuilder file = new StringBuilder();
      random.ints(random.nextInt(60), 0, pieces.size()).forEach(i -> file.append(pieces.get(i)));
      byte[] form = (part("name=f; filename=f", file.toString()) + END).getBytes(ISO_8859_1);

      assertThat(filesOf(readerOf(form, 1 + random.nextInt(run % 2 == 0 ? 20 : 9000))))
          .containsExactly(file.toString());
    }
  }

  @Test
  void aFileThatIsCutShortNeverEnds() {
    byte[] form = part("name=f; filename=f", "x".repeat(9000)).getBytes(UTF_8);
    FormReader reader = readerOf(form, 1000);
    reader.next();

    assertThatThrownBy(() -> reader.file().readAllBytes()).isInstanceOf(IOException.class);
  }

  @Test
  void whatIsNoFileHasALimit() throws IOException {
    String full = part("name=a", "x".repeat(FormReader.MAX_FIELD_BYTES));
    assertThat(filesOf(full + part("name=f; filename=f", "x".repeat(1 << 20)) + END)).hasSize(1);
    assertThat(filesOf(part("name=a", "").repeat(FormReader.MAX_PARTS) + END)).isEmpty();

    assertRefused(full + part("name=b", "x") + END, "fields are over 65536 bytes");
    assertRefused(part("name=a", "").repeat(FormReader.MAX_PARTS + 1) + END, "over 1000 parts");
    assertRefused("x".repeat(1 << 20) + "\r\n" + full + END, "belong to no file");
    assertRefused(part("name=" + "a".repeat(5000), "") + END, "too long");
    assertRefused(part("filename=f", "") + END, "without a name");
    assertRefused("", "cut short");
  }

  @Test
  void onlyAFileMayTakeItsTime() throws IOException {
    assertThat(filesOf(slow(part("name=f; filename=f", "x".repeat(99_000)) + END))).hasSize(1);
    assertThatThrownBy(() -> filesOf(slow(part("name=a", "x".repeat(60_000)) + END)))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("30 s");
  }

  /** Each thousand bytes take a second. */
  private static FormReader slow(String form) {
    TestClock clock = new TestClock();
    InputStream body =
        new ByteArrayInputStream(form.getBytes(UTF_8)) {
          @Override
          public synchronized int read(byte[] buffer, int offset, int length) {
            clock.advance(Duration.ofSeconds(1));
            return super.read(buffer, offset, Math.min(length, 1000));
          }
        };
    return new FormReader(body, TYPE, clock);
  }

  @Test
  void aTypeWithoutABoundaryIsRefused() {
    InputStream body = new ByteArrayInputStream(END.getBytes(UTF_8));

    assertThatThrownBy(() -> new FormReader(body, "multipart/form-data", Clock.systemUTC()).next())
        .isInstanceOf(Refusal.class);
  }

  private static void assertRefused(String form, String reason) {
    assertThatThrownBy(() -> filesOf(form))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(reason);
  }

  private static List<String> filesOf(String form) throws IOException {
    return filesOf(readerOf(form.getBytes(UTF_8), 8192));
  }

  private static List<String> filesOf(FormReader reader) throws IOException {
    List<String> files = new ArrayList<>();
    for (Part part = reader.next(); part != null; part = reader.next()) {
      if (part.filename() == null) {
        reader.text();
      } else {
        files.add(new String(reader.file().readAllBytes(), ISO_8859_1));
      }
    }
    return files;
  }

  private static String part(String disposition, String content) {
    return "--b0undary\r\nContent-Disposition: form-data; %s\r\n\r\n%s\r\n"
        .formatted(disposition, content);
  }

  private static FormReader readerOf(byte[] form, int bytesAtOnce) {
    InputStream body =
        new ByteArrayInputStream(form) {
          @Override
          public synchronized int read(byte[] buffer, int offset, int length) {
            return super.read(buffer, offset, Math.min(length, bytesAtOnce));
          }
        };
    return new FormReader(body, TYPE, Clock.systemUTC());
  }
}
