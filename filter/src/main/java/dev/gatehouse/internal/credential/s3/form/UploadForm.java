package dev.gatehouse.internal.credential.s3.form;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.form.FormReader;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A posted form, read up to its file. Nothing in it has been verified. */
public final class UploadForm {
  /** For the names and values before the file, as at Amazon. */
  static final int MAX_BYTES = 20 << 10;

  public static final String POLICY = "policy";

  private static final String ATTRIBUTE = "dev.gatehouse.upload-form";
  private static final String FILENAME = "${filename}";

  private final Map<String, String> fields = new LinkedHashMap<>();
  private @Nullable FormReader reader;
  private @Nullable S3Error defect;
  private String filename = "";
  private int bytes;

  private UploadForm() {}

  /** Reads the form, and keeps it with the request, whose body cannot be read twice. */
  public static UploadForm read(HttpServletRequest request, Clock clock) {
    UploadForm form = read(() -> FormReader.of(request, clock));
    request.setAttribute(ATTRIBUTE, form);
    return form;
  }

  /** Keeps a defect for later, since only the fields tell whether the form is S3's at all. */
  static UploadForm read(Supplier<FormReader> source) {
    UploadForm form = new UploadForm();
    try {
      form.readFields(source.get());
    } catch (S3Error e) {
      form.defect = e;
    } catch (Refusal e) {
      String code = e.status() == 408 ? "RequestTimeout" : "MalformedPOSTRequest";
      form.defect = S3Error.invalid(code, e.reason());
    }
    return form;
  }

  /** Returns the form that has been read from the request, if any. */
  public static Optional<UploadForm> on(HttpServletRequest request) {
    return Optional.ofNullable((UploadForm) request.getAttribute(ATTRIBUTE));
  }

  private void readFields(FormReader parts) {
    reader = parts;
    for (FormReader.Part part = parts.next(); part != null; part = parts.next()) {
      String name = part.name().toLowerCase(Locale.ROOT);
      // Only the name tells, since some libraries send a file name with every field.
      if (name.equals("file")) {
        String path = requireNonNullElse(part.filename(), "");
        filename = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
        return;
      }
      String value = parts.text();
      bytes += sizeOf(name) + sizeOf(value);
      requireSize(bytes);
      if (!name.startsWith("x-ignore-") && fields.put(name, value) != null) {
        throw S3Error.invalid("InvalidArgument", "The form has the field " + name + " twice");
      }
    }
    throw S3Error.invalid("InvalidArgument", "The form has no field named file");
  }

  public boolean hasPolicy() {
    return fields.containsKey(POLICY);
  }

  /** Returns the fields as they were sent, by lower-case name. */
  public Map<String, String> sentFields() {
    return Collections.unmodifiableMap(fields);
  }

  /** Throws an {@link S3Error} unless the form could be read up to its file. */
  public void requireWellFormed() {
    if (defect != null) {
      throw defect;
    }
  }

  /** Returns the fields with the file's name put in, which is how a policy judges them. */
  public Map<String, String> expandedFields() {
    requireWellFormed();
    long growth = (long) sizeOf(filename) - FILENAME.length();
    long variables =
        fields.values().stream()
            .mapToLong(text -> (text.length() - text.replace(FILENAME, "").length()))
            .sum();
    requireSize(bytes + variables / FILENAME.length() * growth);
    Map<String, String> expanded = new LinkedHashMap<>(fields);
    expanded.replaceAll((name, value) -> value.replace(FILENAME, filename));
    return expanded;
  }

  FormReader reader() {
    return requireNonNull(reader);
  }

  private static int sizeOf(String text) {
    return text.getBytes(UTF_8).length;
  }

  private static void requireSize(long size) {
    if (size > MAX_BYTES) {
      throw S3Error.invalid(
          "MaxPostPreDataLengthExceededError",
          "The fields before the form's file are over " + MAX_BYTES + " bytes");
    }
  }
}
