package dev.gatehouse.internal.credential.s3.form;

import dev.gatehouse.internal.credential.s3.protocol.Query;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A form as the {@code PUT} that it stands for: the key is in the path, fields are headers, and the
 * file is the body. So every rule and every servlet treats it as any other upload.
 */
public final class FormUpload extends HttpServletRequestWrapper {
  /** No policy covers the request's own headers, so only those about its client remain. */
  private static final Pattern KEPT_HEADER =
      Pattern.compile(
          "(?i)host|user-agent|origin|referer|accept(-.*)?|sec-.*|via|forwarded|x-forwarded-.*"
              + "|x-real-ip|x-request-id|traceparent|tracestate");

  private static final Pattern HEADER_FIELD =
      Pattern.compile(
          "cache-control|content-(disposition|encoding|language|md5|type)|expires|x-amz-(meta-.+"
              + "|acl|grant-.+|checksum-.+|storage-class|server-side-encryption.*|object-lock-.+"
              + "|tagging|website-redirect-location)");

  private static final Pattern SIGNATURE_FIELD =
      Pattern.compile("x-amz-(algorithm|credential|date|signature|security-token)");

  private final String sentUri;
  private final String pathSuffix;
  private final UploadedFile file;
  private final Map<String, String> fieldHeaders;

  /**
   * Throws an {@link S3Error} for a field that cannot be passed on.
   *
   * @param fields those that have met the policy
   */
  public FormUpload(
      HttpServletRequest request, UploadForm form, Map<String, String> fields, PostPolicy policy) {
    super(request);
    sentUri = request.getRequestURI();
    pathSuffix = (sentUri.endsWith("/") ? "" : "/") + keyIn(fields);
    file = new UploadedFile(request, form.reader(), policy);
    fieldHeaders = headersIn(fields);
  }

  private static String keyIn(Map<String, String> fields) {
    String key = fields.getOrDefault("key", "");
    if (key.isEmpty()) {
      throw S3Error.invalid("InvalidArgument", "The form needs the field key, before its file");
    }
    return key;
  }

  private static Map<String, String> headersIn(Map<String, String> fields) {
    List<Query.Parameter> headers = new ArrayList<>();
    fields.forEach(
        (field, value) -> {
          String name = field.equals("acl") ? "x-amz-acl" : field;
          if (HEADER_FIELD.matcher(name).matches()) {
            headers.add(new Query.Parameter(name, value));
          } else if (name.equals("tagging")
              || (name.startsWith(S3Message.AMZ) && !SIGNATURE_FIELD.matcher(name).matches())) {
            throw new S3Error(501, "NotImplemented", "A form cannot have the field " + name);
          }
        });
    return new Query(headers).asHeaders(any -> true);
  }

  /** Returns the upload with all of its headers. This wrapper only hides those that were sent. */
  public S3Message message() {
    return S3Message.of(this)
        .withDefaults(fieldHeaders)
        .withDefaults(Map.of("transfer-encoding", "chunked"));
  }

  @Override
  public String getMethod() {
    return "PUT";
  }

  @Override
  public String getRequestURI() {
    return super.getRequestURI() + encodedSuffix();
  }

  @Override
  public StringBuffer getRequestURL() {
    return super.getRequestURL().append(encodedSuffix());
  }

  @Override
  public String getServletPath() {
    return super.getServletPath() + (super.getPathInfo() == null ? suffix() : "");
  }

  @Override
  public @Nullable String getPathInfo() {
    return super.getPathInfo() == null ? null : super.getPathInfo() + suffix();
  }

  /** Tomcat forwards below this wrapper, and the new path is then not ours to change. */
  private String suffix() {
    return super.getRequestURI().equals(sentUri) ? pathSuffix : "";
  }

  private String encodedSuffix() {
    return Text.percentEncode(suffix()).replace("%2F", "/");
  }

  @Override
  public ServletInputStream getInputStream() {
    return file;
  }

  @Override
  public long getContentLengthLong() {
    return -1;
  }

  @Override
  public @Nullable String getHeader(String name) {
    return isKept(name) ? super.getHeader(name) : null;
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    return isKept(name) ? super.getHeaders(name) : Collections.emptyEnumeration();
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.enumeration(
        Collections.list(super.getHeaderNames()).stream().filter(FormUpload::isKept).toList());
  }

  private static boolean isKept(String header) {
    return KEPT_HEADER.matcher(header).matches();
  }
}
