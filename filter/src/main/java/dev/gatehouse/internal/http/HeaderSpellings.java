package dev.gatehouse.internal.http;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Swift, like any WSGI application, reads {@code X_Copy_From} as {@code X-Copy-From}. */
public final class HeaderSpellings {
  private HeaderSpellings() {}

  /** Returns each value that such an application could take for this header. */
  public static List<String> valuesOf(HttpServletRequest request, String header) {
    List<String> values = new ArrayList<>(Collections.list(request.getHeaders(header)));
    for (String sent : Collections.list(request.getHeaderNames())) {
      if (sent.indexOf('_') >= 0 && sent.replace('_', '-').equalsIgnoreCase(header)) {
        values.addAll(Collections.list(request.getHeaders(sent)));
      }
    }
    return values;
  }
}
