package dev.gatehouse.internal.http.form;

import dev.gatehouse.internal.http.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** A form's body. Anyone can send one, so all but its files has a limit on size and time. */
final class FormSource extends InputStream {
  private static final int MAX_BYTES_BETWEEN_FILES = 4 * FormReader.MAX_FIELD_BYTES;
  private static final Duration MAX_TIME_BETWEEN_FILES = Duration.ofSeconds(30);

  private final InputStream body;
  private final Clock clock;
  private Instant since;
  private long bytes;
  private boolean inFile;

  FormSource(InputStream body, Clock clock) {
    this.body = body;
    this.clock = clock;
    this.since = clock.instant();
  }

  @Override
  public int read() throws IOException {
    return oneByteOf(this);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (inFile) {
      return body.read(buffer, offset, length);
    }
    if (bytes > MAX_BYTES_BETWEEN_FILES) {
      throw Refusal.badRequest(
          "The form has over " + MAX_BYTES_BETWEEN_FILES + " bytes that belong to no file");
    }
    if (bytes == 0) {
      since = clock.instant();
    } else if (clock.instant().isAfter(since.plus(MAX_TIME_BETWEEN_FILES))) {
      throw new Refusal(
          408,
          "The form's fields took over " + MAX_TIME_BETWEEN_FILES.toSeconds() + " s to arrive");
    }
    int count = body.read(buffer, offset, length);
    bytes += Math.max(count, 0);
    return count;
  }

  /** Wraps a part that draws on this source, so that reading it does not count. */
  InputStream unmetered(InputStream file) {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        return oneByteOf(this);
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        inFile = true;
        bytes = 0;
        try {
          return length == 0 ? 0 : readSome(file, buffer, offset, length);
        } finally {
          inFile = false;
        }
      }
    };
  }

  /** Mime4j returns no bytes while it waits to see whether a boundary follows. */
  private static int readSome(InputStream file, byte[] buffer, int offset, int length)
      throws IOException {
    int count;
    do {
      count = file.read(buffer, offset, length);
    } while (count == 0);
    return count;
  }

  private static int oneByteOf(InputStream stream) throws IOException {
    byte[] one = new byte[1];
    return stream.read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }
}
