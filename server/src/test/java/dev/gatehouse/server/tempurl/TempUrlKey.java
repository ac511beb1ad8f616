package dev.gatehouse.server.tempurl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.testkit.Http;

/** Signs URLs and forms as Swift's documentation says. */
public record TempUrlKey(String key) {
  public static final String OF_ACCOUNT = "X-Account-Meta-Temp-URL-Key";
  public static final String OF_CONTAINER = "X-Container-Meta-Temp-URL-Key";
  public static final String FORM_TYPE = "multipart/form-data; boundary=b0undary";
  public static final String FORM_END = "--b0undary--\r\n";
  static final long FAR = 4_000_000_000L;

  public String sign(String message) {
    return Secrets.hex(Secrets.hmac("HmacSHA256", key.getBytes(UTF_8), message.getBytes(UTF_8)));
  }

  public String url(String method, String path) {
    return url(method, path, FAR);
  }

  String url(String method, String path, long expires) {
    return "%s?temp_url_sig=%s&temp_url_expires=%d"
        .formatted(path, sign(method + "\n" + expires + "\n" + path), expires);
  }

  /** Returns the signed fields, with which a form starts. */
  public String fields(String path, String redirect, long size, int count) {
    return fields(path, redirect, size, count, FAR);
  }

  String fields(String path, String redirect, long size, int count, long expires) {
    return field("redirect", redirect)
        + field("max_file_size", size)
        + field("max_file_count", count)
        + field("expires", expires)
        + field(
            "signature",
            sign("%s\n%s\n%d\n%d\n%d".formatted(path, redirect, size, count, expires)));
  }

  public static String field(String name, Object value) {
    return "--b0undary\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n%s\r\n"
        .formatted(name, value);
  }

  public static String file(String name, String content) {
    return field("file\"; filename=\"" + name, content);
  }

  public static Http.Request form(Http http, String path, String parts) {
    return http.post(path).header("Content-Type", FORM_TYPE).body(parts + FORM_END);
  }
}
