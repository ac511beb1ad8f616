package dev.gatehouse.internal.credential.tempurl;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.Map;

/**
 * The fields of a form that its signature covers.
 *
 * @param target where it was posted: a container, and perhaps the start of the objects' names
 * @param redirect empty if there is none
 */
record SignedForm(
    KeySignature signature,
    String message,
    Resource target,
    String redirect,
    long maxFileSize,
    long maxFileCount,
    long expires) {
  private static final String INVALID = "FormPost: Invalid Signature";

  static SignedForm of(Map<String, String> fields, String path, Resource target) {
    KeySignature signature =
        KeySignature.parse(fields.getOrDefault("signature", ""))
            .orElseThrow(() -> Refusal.unauthorized(INVALID));
    String redirect = fields.getOrDefault("redirect", "");
    if (Text.hasControl(redirect)) {
      throw Refusal.badRequest("FormPost: redirect has a control character");
    }
    return new SignedForm(
        signature,
        String.join(
            "\n",
            path,
            redirect,
            fields.get("max_file_size"),
            fields.get("max_file_count"),
            fields.get("expires")),
        target,
        redirect,
        number(fields, "max_file_size"),
        number(fields, "max_file_count"),
        number(fields, "expires"));
  }

  KeyVerifier.Signer verify(KeyVerifier verifier) {
    return verifier
        .signerOf(signature, List.of(message), target)
        .orElseThrow(() -> Refusal.unauthorized(INVALID));
  }

  /** Returns the object that a file becomes. */
  Resource objectFor(String filename) {
    String name = requireNonNullElse(target.object(), "") + filename;
    if (Text.hasControl(filename)
        || RequestPath.hasDotSegment("/" + filename)
        || RequestPath.hasDotSegment("/" + name)) {
      throw Refusal.badRequest("a file name cannot have a control character, or a . or .. segment");
    }
    return new Resource(target.account(), target.container(), name);
  }

  private static long number(Map<String, String> fields, String name) {
    return TempUrl.wholeNumber(fields.getOrDefault(name, ""))
        .orElseThrow(
            () ->
                Refusal.badRequest(
                    "FormPost: " + name + " must be a whole number, and come before the files"));
  }
}
