package dev.gatehouse.jetty;

import dev.gatehouse.internal.http.body.VerifiedRequest;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** A signed request as a handler sees it: the plain body, checked as it is read. */
final class SignedRequest extends Request.Wrapper {
  private static final ReadListener UNHEARD = Unsupported.instanceOf(ReadListener.class);

  private final VerifiedRequest signed;
  private final HttpFields headers;
  private final @Nullable ServletInputStream checked;

  SignedRequest(Request request, VerifiedRequest signed) throws IOException {
    super(request);
    this.signed = signed;
    HttpFields.Mutable shown = HttpFields.build();
    for (String name : Collections.list(signed.getHeaderNames())) {
      Collections.list(signed.getHeaders(name)).forEach(value -> shown.add(name, value));
    }
    this.headers = shown.asImmutable();
    this.checked = signed.checksBody() ? signed.getInputStream() : null;
    if (checked != null) {
      // With a listener, isReady says whether a read would block.
      checked.setReadListener(UNHEARD);
    }
  }

  @Override
  public HttpFields getHeaders() {
    return headers;
  }

  @Override
  public long getLength() {
    return signed.getContentLengthLong();
  }

  @Override
  public Content.@Nullable Chunk read() {
    if (checked == null) {
      return super.read();
    }
    if (!checked.isReady()) {
      return null;
    }
    try {
      byte[] data = new byte[Math.max(1, checked.available())];
      return checked.read(data) < 0
          ? Content.Chunk.EOF
          : Content.Chunk.from(ByteBuffer.wrap(data), checked.isFinished());
    } catch (IOException e) {
      return Content.Chunk.from(e, true);
    }
  }

  /** What the check has already taken from the connection would never wake the reader. */
  @Override
  public void demand(Runnable reader) {
    if (checked != null && checked.isReady()) {
      getContext().execute(reader);
    } else {
      super.demand(reader);
    }
  }
}
