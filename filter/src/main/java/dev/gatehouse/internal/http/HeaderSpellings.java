package dev.gatehouse.internal.http;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Swift, like any WSGI application, reads {@code X_Copy_From} as {@code X-Copy-From}. PHP and some
 * CGI servers do the same with other punctuation.
 */
public final class HeaderSpellings {
  private HeaderSpellings() {}

  /** Returns the name that such an application could take this one for, in lower case. */
  public static String canonical(String name) {
    char[] characters = name.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      char sent = characters[i];
      characters[i] = Character.isLetterOrDigit(sent) ? Character.toLowerCase(sent) : '-';
    }
    return new String(characters);
  }

  /** Returns whether such an application could take the name that was sent for this header. */
  public static boolean passesFor(String sent, String header) {
    return sent.length() == header.length() && canonical(sent).equalsIgnoreCase(header);
  }

  /** Returns each value that such an application could take for this header. */
  public static List<String> valuesOf(HttpServletRequest request, String header) {
    List<String> values = new ArrayList<>(Collections.list(request.getHeaders(header)));
    for (String sent : Collections.list(request.getHeaderNames())) {
      if (!sent.equalsIgnoreCase(header) && passesFor(sent, header)) {
        values.addAll(Collections.list(request.getHeaders(sent)));
      }
    }
    return values;
  }
}
