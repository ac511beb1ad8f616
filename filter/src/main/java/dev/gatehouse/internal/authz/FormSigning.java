package dev.gatehouse.internal.authz;

import jakarta.servlet.http.HttpServletRequest;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Tells policies that an upload came as S3's form, since it is shown to them as a {@code PUT}.
 *
 * @param time when it was signed, which only Signature V4 tells
 */
public record FormSigning(@Nullable Instant time) {
  private static final String ATTRIBUTE = "dev.gatehouse.signed-form";

  public void attachTo(HttpServletRequest request) {
    request.setAttribute(ATTRIBUTE, this);
  }

  static @Nullable FormSigning on(HttpServletRequest request) {
    return (FormSigning) request.getAttribute(ATTRIBUTE);
  }
}
