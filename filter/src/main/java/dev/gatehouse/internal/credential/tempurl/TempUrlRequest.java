package dev.gatehouse.internal.credential.tempurl;

import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.HeaderSpellings;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What the servlet sees of a request with a temporary URL. No parameter is signed, so none stays.
 */
public final class TempUrlRequest extends NarrowedRequest {
  static final List<String> DROPPED = List.of("x-timestamp", "x-open-expired");

  private static final String DISPOSITION = "Content-Disposition";
  private static final DateTimeFormatter HTTP_DATE =
      DateTimeFormatter.ofPattern("EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);

  /** The end of the year 9999, after which HTTP has no dates. */
  private static final long LAST_SECOND = 253_402_300_799L;

  private final TempUrl url;
  private final String objectName;

  TempUrlRequest(HttpServletRequest request, TempUrl url, String objectName) {
    super(request, name -> !DROPPED.contains(name));
    this.url = url;
    this.objectName = objectName;
  }

  /** Has the servlet answer on a response that gets a temporary URL's headers. */
  public void answer(HttpServletResponse response, ServletCall servlet)
      throws IOException, ServletException {
    if (getAttribute(Attributes.PASSED_AS_SENT) != null) {
      // The application answers later, and not through this response.
      servlet.call(this, response);
      return;
    }
    TempUrlResponse shaped = new TempUrlResponse(response, this);
    servlet.call(this, shaped);
    if (!isAsyncStarted()) {
      shaped.addDownloadHeaders();
    }
  }

  /** Returns whether the reply may have the header. An object's private metadata is hidden. */
  public boolean shows(String header) {
    String name = HeaderSpellings.canonical(header);
    return !name.startsWith("x-object-meta-") || name.startsWith("x-object-meta-public-");
  }

  /** Returns the headers to set on a reply, which are none unless it is a successful read. */
  public Map<String, String> downloadHeaders(int status, Predicate<String> replyHas) {
    if (status / 100 != 2 || !List.of("GET", "HEAD").contains(getMethod())) {
      return Map.of();
    }
    String expires = HTTP_DATE.format(Instant.ofEpochSecond(Math.min(url.expires(), LAST_SECOND)));
    return !url.inline() && url.filename() == null && replyHas.test(DISPOSITION)
        ? Map.of("Expires", expires)
        : Map.of("Expires", expires, DISPOSITION, disposition());
  }

  private String disposition() {
    String filename = url.filename();
    if (filename == null && url.inline()) {
      return "inline";
    }
    String last = Stream.of(objectName.split("/")).reduce("", (before, segment) -> segment);
    String encoded = Text.percentEncode(filename == null ? last : filename);
    String quoted = encoded.replace("%20", " ").replace("%2F", "/");
    String type = url.inline() ? "inline" : "attachment";
    return type + "; filename=\"" + quoted + "\"; filename*=UTF-8''" + encoded;
  }
}
