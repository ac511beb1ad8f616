package dev.gatehouse.internal.credential.basic;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gatehouse.internal.http.AuthorizationHeader;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** What {@code Authorization: Basic} carries, in UTF-8 or, from older clients, in Latin-1. */
public record BasicCredentials(String name, String password) {
  /** Returns null if the request has no such header, or one that is malformed. */
  public static @Nullable BasicCredentials of(HttpServletRequest request) {
    String encoded = AuthorizationHeader.credential(request, "Basic");
    if (encoded == null) {
      return null;
    }
    String pair;
    try {
      pair = Text.fromHeader(new String(Base64.getDecoder().decode(encoded), ISO_8859_1));
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
    int colon = pair.indexOf(':');
    return colon < 0
        ? null
        : new BasicCredentials(pair.substring(0, colon), pair.substring(colon + 1));
  }

  /** Leaves out the password. */
  @Override
  public String toString() {
    return name;
  }
}
