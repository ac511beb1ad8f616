package dev.gatehouse.internal.credential.tempurl;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;

/** Hides an object's private metadata, and offers it as a download. */
final class TempUrlResponse extends HttpServletResponseWrapper {
  private final TempUrlRequest request;

  TempUrlResponse(HttpServletResponse response, TempUrlRequest request) {
    super(response);
    this.request = request;
  }

  /** Runs as late as it can, when the status and the object's own headers are known. */
  void addDownloadHeaders() {
    if (!isCommitted()) {
      request.downloadHeaders(getStatus(), this::containsHeader).forEach(this::setHeader);
    }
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
    if (request.shows(name)) {
      super.setHeader(name, value);
    }
  }

  @Override
  public void addHeader(String name, String value) {
    if (request.shows(name)) {
      super.addHeader(name, value);
    }
  }

  @Override
  public void setIntHeader(String name, int value) {
    if (request.shows(name)) {
      super.setIntHeader(name, value);
    }
  }

  @Override
  public void addIntHeader(String name, int value) {
    if (request.shows(name)) {
      super.addIntHeader(name, value);
    }
  }

  @Override
  public void setDateHeader(String name, long value) {
    if (request.shows(name)) {
      super.setDateHeader(name, value);
    }
  }

  @Override
  public void addDateHeader(String name, long value) {
    if (request.shows(name)) {
      super.addDateHeader(name, value);
    }
  }
}
