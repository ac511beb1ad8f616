package dev.gatehouse.store.internal.s3;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.gatehouse.store.internal.BlockInputStream;
import dev.gatehouse.store.internal.Digests;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import software.amazon.awssdk.core.sync.RequestBody;

/**
 * Holds one part of an upload at a time, so that it can be sent again. It is on disk, and so any
 * number of uploads fit a small heap.
 */
final class PartFile implements Closeable {
  static final int PART_BYTES = 8 << 20;

  private final FileChannel channel;
  private int size;
  private String md5 = "";

  PartFile() throws IOException {
    channel =
        FileChannel.open(Files.createTempFile("gatehouse-", ""), READ, WRITE, DELETE_ON_CLOSE);
  }

  /** Takes {@code start} and what follows it in {@code source}, up to a whole part. */
  void fill(byte[] start, InputStream source) throws IOException {
    MessageDigest digest = Digests.md5();
    OutputStream out =
        new DigestOutputStream(Channels.newOutputStream(channel.position(0)), digest);
    out.write(start);
    size = start.length;
    byte[] block = new byte[64 * 1024];
    while (size < PART_BYTES) {
      int count = source.read(block, 0, Math.min(block.length, PART_BYTES - size));
      if (count < 0) {
        break;
      }
      out.write(block, 0, count);
      size += count;
    }
    md5 = Digests.hex(digest);
  }

  int size() {
    return size;
  }

  String md5() {
    return md5;
  }

  RequestBody body() {
    return RequestBody.fromContentProvider(Replay::new, size, "application/octet-stream");
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private final class Replay extends BlockInputStream {
    private int position;

    @Override
    protected int readBlock(byte[] buffer, int offset, int length) throws IOException {
      if (position == size) {
        return -1;
      }
      ByteBuffer room = ByteBuffer.wrap(buffer, offset, Math.min(length, size - position));
      int count = channel.read(room, position);
      position += Math.max(count, 0);
      return count;
    }
  }
}
