package dev.gatehouse.internal.credential.tempurl;

import dev.gatehouse.internal.http.Attributes;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;

/**
 * What the servlet sees of a request with a temporary URL. No parameter is signed, so none stays.
 */
public final class TempUrlRequest extends NarrowedRequest {
  static final List<String> DROPPED = List.of("x-timestamp", "x-open-expired");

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
    boolean download = getMethod().equals("GET") || getMethod().equals("HEAD");
    TempUrlResponse shaped = new TempUrlResponse(response, download ? url : null, objectName);
    servlet.call(this, shaped);
    if (!isAsyncStarted()) {
      shaped.addDownloadHeaders();
    }
  }
}
