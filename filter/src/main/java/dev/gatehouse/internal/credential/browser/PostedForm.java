package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** The fields that an HTML form has posted. */
public final class PostedForm {
  private static final String TYPE = "application/x-www-form-urlencoded";

  private final Map<String, String> fields = new HashMap<>();

  public PostedForm(ApiCall call) {
    HttpServletRequest request = call.request();
    byte[] body = call.unauthenticatedBody();
    if (body.length > 0) {
      if (!call.header("Content-Type").orElse("").toLowerCase(Locale.ROOT).startsWith(TYPE)) {
        throw new Refusal(415, "Send the form as " + TYPE);
      }
      parse(Text.utf8(body).orElseThrow(PostedForm::notUtf8));
    } else if (request.getQueryString() == null) {
      // An earlier filter that asked for a parameter has had the container read the body.
      request.getParameterMap().forEach((name, values) -> fields.put(name, values[0]));
    }
    call.query("next").ifPresent(next -> fields.putIfAbsent("next", next));
  }

  /** Returns an empty string for a field that is missing. */
  public String get(String name) {
    return fields.getOrDefault(name, "");
  }

  private void parse(String body) {
    for (String pair : body.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      fields.putIfAbsent(decode(parts[0]), parts.length == 2 ? decode(parts[1]) : "");
    }
  }

  private static String decode(String text) {
    return Text.percentDecode(text.replace('+', ' ')).orElseThrow(PostedForm::notUtf8);
  }

  private static Refusal notUtf8() {
    return Refusal.badRequest("The form is not UTF-8");
  }
}
