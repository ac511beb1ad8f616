package dev.gatehouse.internal.credential.tempurl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.form.FormReader;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One file of a signed form, as the {@code PUT} that the servlet is asked for. */
final class FormFile extends NarrowedRequest {
  /** These say who sends it. Any other header of the form's request could change what it does. */
  private static final Pattern KEPT =
      Pattern.compile("host|origin|referer|user-agent|x-forwarded-.*");

  private static final Map<String, String> HEADERS_BY_FIELD =
      Map.of(
          "content-type", "Content-Type",
          "content-encoding", "Content-Encoding",
          "x_delete_at", "X-Delete-At",
          "x_delete_after", "X-Delete-After");

  private final SignedForm form;
  private final Resource object;
  private final String path;
  private final Content content;

  FormFile(
      HttpServletRequest post,
      SignedForm form,
      Map<String, String> fields,
      FormReader.Part part,
      InputStream bytes) {
    super(post, KEPT.asMatchPredicate());
    this.form = form;
    this.object = form.objectFor(requireNonNull(part.filename()));
    this.path = "/v1/" + object.account() + "/" + object.container() + "/" + object.object();
    this.content = new Content(bytes, form.maxFileSize());
    setHeader("Transfer-Encoding", "chunked");
    setHeader("Content-Type", part.contentType());
    HEADERS_BY_FIELD.forEach((field, header) -> setHeader(header, fields.get(field)));
  }

  private void setHeader(String name, @Nullable String value) {
    if (value != null && Text.hasControl(value)) {
      throw Refusal.badRequest(name + " has a control character");
    }
    if (value != null && !value.isEmpty()) {
      headers.put(name, List.of(Text.toHeader(value)));
    }
  }

  SignedForm form() {
    return form;
  }

  Resource object() {
    return object;
  }

  boolean isTooLarge() {
    return content.remaining < 0;
  }

  @Override
  public String getMethod() {
    return "PUT";
  }

  @Override
  public String getRequestURI() {
    return getContextPath() + Text.percentEncode(path).replace("%2F", "/");
  }

  @Override
  public StringBuffer getRequestURL() {
    StringBuffer url = super.getRequestURL();
    url.setLength(url.length() - super.getRequestURI().length());
    return url.append(getRequestURI());
  }

  @Override
  public String getServletPath() {
    return super.getPathInfo() == null ? path : super.getServletPath();
  }

  @Override
  public @Nullable String getPathInfo() {
    return super.getPathInfo() == null ? null : path.substring(getServletPath().length());
  }

  @Override
  public @Nullable String getContentType() {
    return getHeader("Content-Type");
  }

  @Override
  public int getContentLength() {
    return -1;
  }

  @Override
  public long getContentLengthLong() {
    return -1;
  }

  @Override
  public ServletInputStream getInputStream() {
    return content;
  }

  @Override
  public BufferedReader getReader() {
    return new BufferedReader(new InputStreamReader(content, UTF_8));
  }

  @Override
  public boolean isAsyncSupported() {
    return false;
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    throw notAsync();
  }

  private static IllegalStateException notAsync() {
    return new IllegalStateException("A form's file must be read before the servlet returns");
  }

  /** Fails in place of passing the form's limit, so that the servlet keeps nothing. */
  private static final class Content extends ServletInputStream {
    private final InputStream bytes;
    private long remaining;
    private boolean finished;

    Content(InputStream bytes, long limit) {
      this.bytes = bytes;
      this.remaining = limit;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = remaining < 0 ? 0 : bytes.read(buffer, offset, length);
      finished = count < 0;
      remaining -= Math.max(count, 0);
      if (remaining < 0) {
        throw new IOException("The file is over the form's max_file_size");
      }
      return count;
    }

    @Override
    public boolean isFinished() {
      return finished;
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public void setReadListener(ReadListener listener) {
      throw notAsync();
    }
  }
}
