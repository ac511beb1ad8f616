package dev.gatehouse.storage.internal.large;

import dev.gatehouse.storage.internal.http.ByteRange;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;

/** A range of a large object as one body. Only one segment is open at a time. */
final class JoinedSegments extends InputStream {
  /** Opens a range of the object that a segment names. */
  interface Opener {
    InputStream open(Segment segment, ByteRange range) throws IOException;
  }

  private final Iterator<Segment> segments;
  private final Opener opener;
  private InputStream current = nullInputStream();
  private long toSkip;
  private long unopened;

  JoinedSegments(Iterator<Segment> segments, ByteRange range, Opener opener) {
    this.segments = segments;
    this.opener = opener;
    toSkip = range.offset();
    unopened = range.length();
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = current.read(buffer, offset, length);
    while (count < 0 && unopened > 0) {
      openNext();
      count = current.read(buffer, offset, length);
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    current.close();
  }

  private void openNext() throws IOException {
    current.close();
    current = nullInputStream();
    if (!segments.hasNext()) {
      throw Segment.changed();
    }
    Segment segment = segments.next();
    ByteRange used = segment.range();
    long skipped = Math.min(toSkip, used.length());
    long length = Math.min(unopened, used.length() - skipped);
    toSkip -= skipped;
    unopened -= length;
    if (length > 0) {
      current = opener.open(segment, new ByteRange(used.offset() + skipped, length, used.size()));
    }
  }
}
