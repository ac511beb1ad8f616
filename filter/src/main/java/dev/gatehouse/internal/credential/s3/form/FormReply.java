package dev.gatehouse.internal.credential.s3.form;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.credential.s3.protocol.AwsXml;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a form asks to be told once its file is stored.
 *
 * @param location the object's URL
 */
public record FormReply(
    String bucket, String key, String location, int status, @Nullable URI redirect) {
  private static final String ATTRIBUTE = "dev.gatehouse.form-reply";

  /** The redirect must fit into a container's headers, with the key beside it. */
  private static final int MAX_REDIRECT_LENGTH = 2048;

  /** Throws an {@link S3Error} before anything is stored, if the reply could not be given. */
  public static void prepare(FormUpload upload, String bucket, Map<String, String> fields) {
    int status =
        switch (fields.getOrDefault("success_action_status", "")) {
          case "200" -> 200;
          case "201" -> 201;
          // S3 defines this for any other value.
          default -> 204;
        };
    String redirect =
        fields.getOrDefault("success_action_redirect", fields.getOrDefault("redirect", ""));
    upload.setAttribute(
        ATTRIBUTE,
        new FormReply(
            bucket,
            requireNonNull(fields.get("key")),
            upload.getRequestURL().toString(),
            status,
            redirect.isEmpty() ? null : urlOf(redirect)));
  }

  private static URI urlOf(String text) {
    try {
      String ascii = new URI(text).toASCIIString();
      if (ascii.matches("(?i)https?://[^/?#].*") && ascii.length() <= MAX_REDIRECT_LENGTH) {
        return URI.create(ascii);
      }
    } catch (URISyntaxException e) {
      // Refused below.
    }
    throw S3Error.invalid(
        "InvalidArgument",
        "success_action_redirect must be an http or https URL of at most %d characters"
            .formatted(MAX_REDIRECT_LENGTH));
  }

  /** Replaces a servlet's answer to the {@code PUT} that a form stood for, if that is a success. */
  public static void replace(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (request.getAttribute(ATTRIBUTE) instanceof FormReply reply
        && !request.isAsyncStarted()
        && !response.isCommitted()
        && response.getStatus() / 100 == 2) {
      response.resetBuffer();
      response.setContentLengthLong(-1);
      reply.given(requireNonNullElse(response.getHeader("ETag"), "")).send(response);
    }
  }

  private Reply given(String etag) {
    if (redirect != null) {
      String[] url = redirect.toString().split("#", 2);
      return Reply.seeOther(
          url[0]
              + (redirect.getRawQuery() == null ? "?" : "&")
              + ("bucket=" + Text.percentEncode(bucket))
              + ("&key=" + Text.percentEncode(key))
              + ("&etag=" + Text.percentEncode(etag))
              + (url.length == 2 ? "#" + url[1] : ""));
    }
    if (status != 201) {
      return Reply.empty(status).with("Location", location);
    }
    String result =
        AwsXml.parent(
            "PostResponse",
            AwsXml.text("Location", location),
            AwsXml.text("Bucket", bucket),
            AwsXml.text("Key", key),
            AwsXml.text("ETag", etag));
    return AwsXml.reply(status, "application/xml", result).with("Location", location);
  }
}
