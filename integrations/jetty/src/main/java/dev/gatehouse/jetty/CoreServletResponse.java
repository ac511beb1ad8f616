package dev.gatehouse.jetty;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Blocker;
import org.jspecify.annotations.Nullable;

/** A core response, as far as the filter writes to one. It has no buffer. */
final class CoreServletResponse extends HttpServletResponseWrapper {
  private static final HttpServletResponse REST = Unsupported.instanceOf(HttpServletResponse.class);

  private final Response response;

  CoreServletResponse(Response response) {
    super(REST);
    this.response = response;
  }

  @Override
  public void setStatus(int status) {
    response.setStatus(status);
  }

  @Override
  public int getStatus() {
    // Jetty has 0 until a status is set.
    return response.getStatus() == 0 ? SC_OK : response.getStatus();
  }

  @Override
  public void setContentLengthLong(long length) {
    response.getHeaders().put("Content-Length", length < 0 ? null : Long.toString(length));
  }

  @Override
  public void setHeader(String name, String value) {
    response.getHeaders().put(name, value);
  }

  @Override
  public void addHeader(String name, String value) {
    response.getHeaders().add(name, value);
  }

  @Override
  public @Nullable String getHeader(String name) {
    return response.getHeaders().get(name);
  }

  @Override
  public Collection<String> getHeaderNames() {
    return response.getHeaders().getFieldNamesCollection();
  }

  @Override
  public Collection<String> getHeaders(String name) {
    return response.getHeaders().getValuesList(name);
  }

  @Override
  public boolean containsHeader(String name) {
    return response.getHeaders().contains(name);
  }

  @Override
  public void sendError(int status, String reason) throws IOException {
    try (Blocker.Callback written = Blocker.callback()) {
      Response.writeError(response.getRequest(), response, written, status, reason);
      written.block();
    }
  }

  @Override
  public boolean isCommitted() {
    return response.isCommitted();
  }

  @Override
  public void reset() {
    response.reset();
  }

  @Override
  public void resetBuffer() {}

  @Override
  public ServletOutputStream getOutputStream() {
    return new Body();
  }

  private final class Body extends ServletOutputStream {
    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      if (!response.isCommitted() && !response.getRequest().consumeAvailable()) {
        // An unread body ends the connection, and only the headers can tell the client so.
        response.getHeaders().put(HttpFields.CONNECTION_CLOSE);
      }
      Content.Sink.write(response, false, ByteBuffer.wrap(bytes, offset, length));
    }

    @Override
    public void write(int octet) throws IOException {
      write(new byte[] {(byte) octet});
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public void setWriteListener(WriteListener listener) {
      throw Unsupported.failure("setWriteListener");
    }
  }
}
