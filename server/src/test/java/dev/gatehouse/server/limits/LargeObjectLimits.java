package dev.gatehouse.server.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.Http;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The limits on Swift's requests that name many objects. */
final class LargeObjectLimits extends LimitCases {
  private static final String SEGMENT = "{\"path\": \"c/s\"}";

  @Limit("A static manifest")
  void manifest(int count, int bytes) throws IOException {
    owner.upload("/c/s", x(FAR_PAST / count));
    put("m", pad(manifestOf(count, "s"), bytes)).send().expect(201);
    refused(put("m", manifestOf(count + 1, "s")), count + " segments");
    refused(put("m", pad("[" + SEGMENT + "]", bytes + 1)), bytes + " bytes");
    refusedEndless("PUT", put("m", ""));

    // It is larger than the heap.
    String get = "GET " + owner.storagePath() + "/c/m";
    try (Socket socket = server.open(get, "X-Auth-Token: " + owner.token(), "Connection: close")) {
      InputStream reply = socket.getInputStream();
      assertThat(reply.transferTo(OutputStream.nullOutputStream()))
          .isGreaterThan(FAR_PAST / count * (long) count);
    }
  }

  @Limit("Static manifests within each other")
  void depth(int levels) {
    owner.upload("/c/m0", "x");
    for (int i = 1; i <= levels; i++) {
      put("m" + i, manifestOf(1, "m" + (i - 1))).send().expect(201);
    }
    assertThat(owner.read("/c/m" + levels)).isEqualTo("x");
    refused(put("deeper", manifestOf(1, "m" + levels)), levels + " deep");
  }

  @Limit("Segments of a static large object, with nested ones")
  void segmentsInAll(int count) {
    owner.upload("/c/s", "x");
    put("inner", manifestOf(99, "s")).send().expect(201);
    String most = manifestOf(count / 100, "inner");
    put("m", most).send().expect(201);
    refused(put("m", most.replace("]", "," + SEGMENT + "]")), count + " segments");
  }

  @Limit("Segments of a dynamic large object")
  void dynamicSegments(int count) throws IOException {
    owner.upload("/c/s0", "x");
    multiply(server.folderOf(account, "c"), "s", count);
    owner.put("/c/m").header("X-Object-Manifest", "c/s").body("").send().expect(201);
    assertThat(owner.get("/c/m").header("Range", "bytes=-1").send().header("Content-Range"))
        .endsWith("/" + count);
    owner.upload("/c/s", "x");
    refused(owner.get("/c/m"), count + " segments");
  }

  @Limit("A bulk delete")
  void bulkDelete(int count, int bytes) throws IOException {
    owner.upload("/c/o", "");
    refused(owner.post("?bulk-delete").body("c/o\n".repeat(count + 1)), count + " names");
    refused(owner.post("?bulk-delete").body(pad("c/o", bytes + 1)), bytes + " bytes");
    refusedEndless("POST", owner.post("?bulk-delete"));
    assertThat(owner.post("?bulk-delete").body(pad("c/o\n".repeat(count), bytes)).send().text())
        .startsWith("Number Deleted: 1\nNumber Not Found: " + (count - 1));
  }

  @Limit("Entries between the markers of a reversed listing")
  void reversedListing(int count) throws IOException {
    owner.upload("/c/o0", "");
    multiply(server.folderOf(account, "c"), "o", count);
    assertThat(owner.read("/c?reverse=on&limit=2500").lines().toList())
        .isEqualTo(
            IntStream.range(0, count)
                .mapToObj(i -> "o" + i)
                .sorted(Comparator.reverseOrder())
                .limit(2500)
                .toList());
    owner.upload("/c/p", "");
    refused(owner.get("/c?reverse=on"), count + " entries");
  }

  private Http.Request put(String name, String manifest) {
    return owner.put("/c/" + name + "?multipart-manifest=put").body(manifest);
  }

  private static String manifestOf(int count, String name) {
    return "[" + joined(count, ",", i -> "{\"path\": \"c/" + name + "\"}") + "]";
  }
}
