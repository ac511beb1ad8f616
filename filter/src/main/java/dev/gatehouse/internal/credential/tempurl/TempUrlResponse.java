package dev.gatehouse.internal.credential.tempurl;

import dev.gatehouse.internal.http.HeaderSpellings;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hides an object's private metadata, and offers it as a download. */
final class TempUrlResponse extends HttpServletResponseWrapper {
  private static final String DISPOSITION = "Content-Disposition";

  /** The end of the year 9999, after which HTTP has no dates. */
  private static final long LAST_SECOND = 253_402_300_799L;

  private final @Nullable TempUrl download;
  private final String objectName;

  /** Takes null for a request that is no download. */
  TempUrlResponse(HttpServletResponse response, @Nullable TempUrl download, String objectName) {
    super(response);
    this.download = download;
    this.objectName = objectName;
  }

  /** Runs as late as it can, when the status and the object's own headers are known. */
  void addDownloadHeaders() {
    if (download == null || isCommitted() || getStatus() / 100 != 2) {
      return;
    }
    setDateHeader("Expires", 1000 * Math.min(download.expires(), LAST_SECOND));
    String filename = download.filename();
    if (download.inline()) {
      setHeader(DISPOSITION, filename == null ? "inline" : disposition("inline", filename));
    } else if (filename != null) {
      setHeader(DISPOSITION, disposition("attachment", filename));
    } else if (!containsHeader(DISPOSITION)) {
      String last = Stream.of(objectName.split("/")).reduce("", (before, segment) -> segment);
      setHeader(DISPOSITION, disposition("attachment", last));
    }
  }

  private static String disposition(String type, String filename) {
    String encoded = Text.percentEncode(filename);
    String quoted = encoded.replace("%20", " ").replace("%2F", "/");
    return type + "; filename=\"" + quoted + "\"; filename*=UTF-8''" + encoded;
  }

  private static boolean isShown(String header) {
    String name = HeaderSpellings.canonical(header);
    return !name.startsWith("x-object-meta-") || name.startsWith("x-object-meta-public-");
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    addDownloadHeaders();
    return super.getOutputStream();
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    addDownloadHeaders();
    return super.getWriter();
  }

  @Override
  public void flushBuffer() throws IOException {
    addDownloadHeaders();
    super.flushBuffer();
  }

  @Override
  public void setHeader(String name, String value) {
    if (isShown(name)) {
      super.setHeader(name, value);
    }
  }

  @Override
  public void addHeader(String name, String value) {
    if (isShown(name)) {
      super.addHeader(name, value);
    }
  }

  @Override
  public void setIntHeader(String name, int value) {
    if (isShown(name)) {
      super.setIntHeader(name, value);
    }
  }

  @Override
  public void addIntHeader(String name, int value) {
    if (isShown(name)) {
      super.addIntHeader(name, value);
    }
  }

  @Override
  public void setDateHeader(String name, long value) {
    if (isShown(name)) {
      super.setDateHeader(name, value);
    }
  }

  @Override
  public void addDateHeader(String name, long value) {
    if (isShown(name)) {
      super.addDateHeader(name, value);
    }
  }
}
