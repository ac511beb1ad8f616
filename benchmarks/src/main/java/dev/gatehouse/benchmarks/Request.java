package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.LinkedHashMap;
import java.util.Map;

/** A request that names no port, so that every server can be sent the very same bytes. */
record Request(String method, String path, Map<String, String> headers) {
  static final String HOST = "localhost";

  static Request get(String path) {
    return new Request("GET", path, Map.of("Host", HOST));
  }

  static Request login(String user, String key) {
    return get("/auth/v1.0").with("X-Auth-User", user).with("X-Auth-Key", key);
  }

  Request with(String header, String value) {
    Map<String, String> more = new LinkedHashMap<>(headers);
    more.put(header, value);
    return new Request(method, path, more);
  }

  /** Returns all that comes before the body. */
  byte[] bytes() {
    StringBuilder head = new StringBuilder(method + " " + path + " HTTP/1.1\r\n");
    headers.forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
    return head.append("\r\n").toString().getBytes(ISO_8859_1);
  }
}
