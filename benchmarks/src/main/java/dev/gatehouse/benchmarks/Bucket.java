package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gatehouse.benchmarks.fixture.AccessKey;
import dev.gatehouse.benchmarks.fixture.Request;
import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The same bucket at any S3 server, with a presigned URL for each kind of request. */
record Bucket(int port, AccessKey key) {
  static final String SMALL_BODY = "x".repeat(1024);
  static final String SMALL = "/photos/small";
  static final String LARGE = "/photos/large";
  private static final String WRITTEN = "/photos/written";

  Bucket create() {
    send("PUT", "/photos", new byte[0]);
    return with(SMALL, SMALL_BODY.getBytes(ISO_8859_1));
  }

  Bucket with(String path, byte[] body) {
    send("PUT", path, body);
    if (!Arrays.equals(read(path), body)) {
      throw new IllegalStateException(path + " did not come back as it was stored");
    }
    return this;
  }

  byte[] read(String path) {
    return send("GET", path, new byte[0]);
  }

  void write() {
    send("PUT", WRITTEN, SMALL_BODY.getBytes(ISO_8859_1));
  }

  Wrk reads(String path) throws IOException {
    return new Wrk(port, List.of(key.presign("GET", path)));
  }

  Wrk writes() throws IOException {
    Request put =
        key.presign("PUT", WRITTEN).with("Content-Length", Integer.toString(SMALL_BODY.length()));
    return new Wrk(port, List.of(put), SMALL_BODY);
  }

  private byte[] send(String method, String path, byte[] body) {
    Request signed = key.presign(method, path);
    Http.Request request = new Http("http://127.0.0.1:" + port).request(method, signed.path());
    signed.headers().forEach(request::header);
    return (body.length == 0 ? request : request.body(body)).send().expect(200).bytes();
  }
}
