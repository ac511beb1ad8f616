package dev.gatehouse.internal.credential.s3.form;

import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.http.form.FormReader;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;

/**
 * A form's file. It throws an {@link S3Error} in place of ending if its size is outside the
 * policy's range or the form is not whole, so read it through a {@code VerifiedBody}.
 */
final class UploadedFile extends ServletInputStream {
  private final HttpServletRequest request;
  private final FormReader reader;
  private final InputStream file;
  private final PostPolicy policy;
  private long size;
  private boolean finished;

  UploadedFile(HttpServletRequest request, FormReader reader, PostPolicy policy) {
    this.request = request;
    this.reader = reader;
    this.file = reader.file();
    this.policy = policy;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = finished ? -1 : file.read(buffer, offset, length);
    if (count < 0 && !finished) {
      finish();
    }
    size += Math.max(count, 0);
    if (size > policy.maxBytes()) {
      throw S3Error.invalid(
          "EntityTooLarge", "The file is over the policy's " + policy.maxBytes() + " bytes");
    }
    return count;
  }

  /** Later fields, such as the submit button, are ignored as at Amazon. A file must not be lost. */
  private void finish() {
    if (size < policy.minBytes()) {
      throw S3Error.invalid(
          "EntityTooSmall", "The file is under the policy's " + policy.minBytes() + " bytes");
    }
    for (FormReader.Part part = reader.next(); part != null; part = reader.next()) {
      if (part.name().equalsIgnoreCase("file")) {
        throw S3Error.invalid(
            "IncorrectNumberOfFilesInPostRequest", "A form can have only one file");
      }
    }
    finished = true;
  }

  @Override
  public boolean isFinished() {
    return finished;
  }

  @Override
  public boolean isReady() {
    return true;
  }

  /** The form's parser blocks, so a listener is served on a thread that may. */
  @Override
  public void setReadListener(ReadListener listener) {
    request
        .getAsyncContext()
        .start(
            () -> {
              try {
                listener.onDataAvailable();
                listener.onAllDataRead();
              } catch (IOException | RuntimeException e) {
                listener.onError(e);
              }
            });
  }
}
