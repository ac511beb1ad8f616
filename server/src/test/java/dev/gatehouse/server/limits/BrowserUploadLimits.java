package dev.gatehouse.server.limits;

import static dev.gatehouse.testkit.Eventually.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import dev.gatehouse.testkit.form.S3Form;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The limits of S3's forms and of CORS. */
final class BrowserUploadLimits extends LimitCases {
  private static final String TYPE = "Content-Type: " + S3Form.TYPE;
  private static final String RULE =
      "<CORSRule><AllowedOrigin>*</AllowedOrigin><AllowedMethod>GET</AllowedMethod>%s</CORSRule>";

  @Limit("An S3 form: its fields, with the policy; its redirect")
  void postForm(int fieldBytes, int redirectLength) throws IOException {
    S3Key key = accessKey();
    Supplier<S3Form> plain = () -> new S3Form(key, "/c").fixed("key", "o");
    int used =
        Pattern.compile("name=\"(.*)\"\r\n\r\n(.*)\r\n")
            .matcher(plain.get().field("x-ignore-a", "").head().replaceFirst("; filename.*", ""))
            .results()
            .mapToInt(field -> field.group(1).length() + field.group(2).length())
            .sum();
    IntFunction<Http.Request> sized =
        all -> plain.get().field("x-ignore-a", x(all - used)).request("");
    IntFunction<Http.Request> redirecting =
        all -> plain.get().fixed("redirect", "http://a/" + x(all - 9)).request("");

    refused(sized.apply(fieldBytes + 1), fieldBytes + " bytes");
    refused(
        plain.get().prefixed("a", "", "${filename}".repeat(30)).filename(x(1000)).request(""),
        fieldBytes + " bytes");
    refused(redirecting.apply(redirectLength + 1), redirectLength + " characters");
    refusedEndless("POST /c", TYPE);
    owner.head("/c/o").expect(404);
    sized.apply(fieldBytes).send().expect(204);
    redirecting.apply(redirectLength).send().expect(303);

    // The file does not count, and may be larger than the heap.
    String head = plain.get().head();
    int length = head.length() + FAR_PAST + S3Form.END.length();
    try (Socket socket = server.open("POST /c", TYPE, "Content-Length: " + length)) {
      padded(head, head.length() + FAR_PAST).transferTo(socket.getOutputStream());
      socket.getOutputStream().write(S3Form.END.getBytes(UTF_8));
      assertThat(SmallServer.statusOn(socket)).isEqualTo(204);
    }
    assertThat(owner.head("/c/o").header("Content-Length")).isEqualTo(Integer.toString(FAR_PAST));
    owner.delete("/c/o").expect(204);
  }

  @Limit("S3 forms whose fields are still arriving")
  void unfinishedForms(int count) throws IOException {
    Http.Request form = new S3Form(accessKey(), "/c").fixed("key", "o").request("");
    List<Socket> held = new ArrayList<>();
    try {
      for (int i = 0; i < count / 2; i++) {
        held.add(server.open("POST /c", TYPE, "Content-Length: 100"));
        // Jetty starts a request only once its body has begun.
        held.get(i).getOutputStream().write('-');
      }
      soon(() -> refused(form, "Too many forms"));
    } finally {
      for (Socket socket : held) {
        socket.close();
      }
    }
    soon(() -> form.send().expect(204));
  }

  @Limit("A bucket's CORS rules; their XML; the names that one exposes")
  void rules(int count, int bytes, int exposed) {
    IntFunction<String> exposing =
        size -> RULE.formatted("<ExposeHeader>" + x(size) + "</ExposeHeader>");
    String rule = RULE.formatted("");
    refused(putRules(rule.repeat(count + 1), 0), count + " rules");
    refused(putRules(rule, bytes + 1), "64 KB");
    refused(putRules(exposing.apply(exposed + 1), 0), exposed + " characters");
    accessKey().send("GET", "/c?cors").expect(404);
    putRules(rule.repeat(count - 1) + exposing.apply(exposed), bytes).send().expect(200);
  }

  @Limit("Headers that a preflight names")
  void askedHeaders(int count) {
    owner.post("/c").header("X-Container-Meta-Access-Control-Allow-Origin", "*").send().expect(204);
    IntFunction<Http.Request> asking =
        names ->
            owner
                .request("OPTIONS", "/c")
                .header("Origin", "https://app.test")
                .header("Access-Control-Request-Method", "GET")
                .header("Access-Control-Request-Headers", joined(names, ",", i -> "h" + i));
    refused(asking.apply(count + 1), count + " headers");
    asking.apply(count).send().expect(200);
  }

  private Http.Request putRules(String rules, int paddedTo) {
    String xml = "<CORSConfiguration>" + rules + "</CORSConfiguration>";
    return accessKey()
        .request("PUT", "/c?cors")
        .body(pad(xml, Math.max(paddedTo, xml.length())))
        .signed();
  }
}
