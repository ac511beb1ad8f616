package dev.gatehouse.storage.internal.swift;

import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.large.RequestedSegment;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bodies that are read whole: a manifest, and the names of a bulk delete. */
public final class BufferedBody {
  /** The bytes, the names that they hold, and the list or the report that is made of those. */
  private static final int COPIES = 4;

  private BufferedBody() {}

  /** Returns about how much memory a request of Swift's API takes for a list of names. */
  public static long memoryFor(HttpServletRequest request) {
    if (List.of("GET", "HEAD").contains(request.getMethod())
        || !asksForList(request.getQueryString())) {
      return 0;
    }
    // Without a body, the list is a stored manifest.
    long length = request.getContentLengthLong();
    int most = RequestedSegment.MAX_MANIFEST_BYTES;
    return COPIES * (length > 0 ? Math.min(length, most) : most);
  }

  private static boolean asksForList(@Nullable String query) {
    try {
      String text = query == null ? "" : HttpText.unquote(query, "The query");
      return text.contains(BulkDeletes.PARAMETER) || text.contains(ManifestWrites.PARAMETER);
    } catch (StorageRefusal refusedBeforeTheBody) {
      return false;
    }
  }

  static byte[] read(Exchange exchange, int maxBytes, String what) throws IOException {
    if (exchange.request().getContentLengthLong() <= maxBytes) {
      byte[] body = exchange.request().getInputStream().readNBytes(maxBytes + 1);
      if (body.length <= maxBytes) {
        return body;
      }
    }
    throw new StorageRefusal(413, what + " is over " + maxBytes + " bytes");
  }
}
