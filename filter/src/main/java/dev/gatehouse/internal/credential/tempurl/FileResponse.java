package dev.gatehouse.internal.credential.tempurl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.text.Text;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** Holds back the servlet's answer to one file, since the form has a single answer for all. */
final class FileResponse extends HttpServletResponseWrapper {
  private static final int MAX_MESSAGE_BYTES = 512;

  private final ByteArrayOutputStream message = new ByteArrayOutputStream();
  private final ServletOutputStream body =
      new ServletOutputStream() {
        @Override
        public void write(int next) {
          if (message.size() < MAX_MESSAGE_BYTES) {
            message.write(next);
          }
        }

        @Override
        public boolean isReady() {
          return true;
        }

        @Override
        public void setWriteListener(WriteListener listener) {
          throw new IllegalStateException("A form's file must be answered at once");
        }
      };
  private final PrintWriter writer = new PrintWriter(body, false, UTF_8);

  FileResponse(HttpServletResponse response) {
    super(response);
    response.setStatus(200);
  }

  /** Returns the first line of the answer. */
  String message() {
    writer.flush();
    return Text.printable(message.toString(UTF_8).lines().findFirst().orElse(""));
  }

  @Override
  public ServletOutputStream getOutputStream() {
    return body;
  }

  @Override
  public PrintWriter getWriter() {
    return writer;
  }

  @Override
  public void flushBuffer() {}

  @Override
  public void sendError(int status) {
    setStatus(status);
  }

  @Override
  public void sendError(int status, @Nullable String cause) {
    setStatus(status);
    writer.print(requireNonNullElse(cause, ""));
  }

  @Override
  public void sendRedirect(String location) {
    sendError(502, "The servlet redirected the upload");
  }
}
