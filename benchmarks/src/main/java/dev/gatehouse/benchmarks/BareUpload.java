package dev.gatehouse.benchmarks;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.ByteArrayInputStream;

/** A {@link BareRequest} that puts a body from memory. */
final class BareUpload extends HttpServletRequestWrapper {
  private final ServletInputStream body;

  BareUpload(Request head, byte[] bytes) {
    super(new BareRequest(BareRequest.Sent.of(head)));
    body = new Body(new ByteArrayInputStream(bytes));
  }

  @Override
  public String getMethod() {
    return "PUT";
  }

  @Override
  public long getContentLengthLong() {
    return Long.parseLong(requireNonNull(getHeader("Content-Length")));
  }

  @Override
  public ServletInputStream getInputStream() {
    return body;
  }

  private static final class Body extends ServletInputStream {
    private final ByteArrayInputStream bytes;

    Body(ByteArrayInputStream bytes) {
      this.bytes = bytes;
    }

    @Override
    public int read() {
      return bytes.read();
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      return bytes.read(into, offset, length);
    }

    @Override
    public boolean isFinished() {
      return bytes.available() == 0;
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public void setReadListener(ReadListener listener) {
      throw new UnsupportedOperationException("The body only blocks");
    }
  }
}
