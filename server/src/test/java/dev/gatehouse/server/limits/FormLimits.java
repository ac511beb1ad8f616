package dev.gatehouse.server.limits;

import static dev.gatehouse.server.tempurl.TempUrlKey.FORM_END;
import static dev.gatehouse.server.tempurl.TempUrlKey.field;
import static dev.gatehouse.server.tempurl.TempUrlKey.file;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.tempurl.TempUrlKey;
import java.io.IOException;
import java.net.Socket;
import java.util.function.IntFunction;

/** The limits of Swift's form POST and of its keys. */
final class FormLimits extends LimitCases {
  private static final TempUrlKey KEY = new TempUrlKey("key");
  private static final String TYPE = "Content-Type: " + TempUrlKey.FORM_TYPE;

  @Limit("A temporary URL key")
  void key(int bytes) {
    owner.post("").header(TempUrlKey.OF_ACCOUNT, x(bytes)).send().expect(204);
    refused(owner.post("").header(TempUrlKey.OF_ACCOUNT, x(bytes + 1)), bytes + " bytes");
    assertThat(owner.head("").header(TempUrlKey.OF_ACCOUNT)).hasSize(bytes);
  }

  @Limit("A multipart form: its parts; its fields together; all between two files")
  void form(int parts, int fieldBytes, int between) throws IOException {
    owner.post("").header(TempUrlKey.OF_ACCOUNT, KEY.key()).send().expect(204);
    String path = owner.storagePath() + "/c";
    String signed = KEY.fields(path, "", FAR_PAST, 1);
    // The five signed fields have 84 bytes.
    IntFunction<String> withBytes = all -> signed + field("a", x(all - 84)) + file("o", "");
    IntFunction<String> withParts = all -> signed + field("a", "").repeat(all - 6) + file("o", "");

    refused(TempUrlKey.form(http, path, withBytes.apply(fieldBytes + 1)), fieldBytes + " bytes");
    refused(TempUrlKey.form(http, path, withParts.apply(parts + 1)), parts + " parts");
    refused(TempUrlKey.form(http, path, x(between + 8192) + "\r\n" + signed), between + " bytes");
    refusedEndless("POST " + path, TYPE);
    owner.head("/c/o").expect(404);
    TempUrlKey.form(http, path, withBytes.apply(fieldBytes)).send().expect(201);
    TempUrlKey.form(http, path, withParts.apply(parts)).send().expect(201);

    // A file does not count, and may be larger than the heap.
    String head = signed + file("o", "").replaceFirst("\r\n\\z", "");
    String tail = "\r\n" + FORM_END;
    int length = head.length() + FAR_PAST + tail.length();
    try (Socket socket = server.open("POST " + path, TYPE, "Content-Length: " + length)) {
      padded(head, length - tail.length()).transferTo(socket.getOutputStream());
      socket.getOutputStream().write(tail.getBytes(UTF_8));
      assertThat(SmallServer.statusOn(socket)).isEqualTo(201);
    }
    assertThat(owner.head("/c/o").header("Content-Length")).isEqualTo(Integer.toString(FAR_PAST));
    owner.delete("/c/o").expect(204);
  }
}
