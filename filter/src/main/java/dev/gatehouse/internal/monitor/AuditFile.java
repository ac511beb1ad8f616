package dev.gatehouse.internal.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Appends lines to a file, and starts a new one once log rotation has moved it away. */
final class AuditFile implements AutoCloseable {
  private static final long CHECK_MILLIS = 1000;

  private final Path path;
  private final Clock clock;

  /** Not a channel, which one interrupted request would close for all. */
  private OutputStream out;

  private @Nullable Object fileKey;
  private long checkedAt;
  private boolean torn;

  AuditFile(Path path, Clock clock) throws IOException {
    this.path = path;
    this.clock = clock;
    out = open();
  }

  synchronized void append(String line) throws IOException {
    if (Math.abs(clock.millis() - checkedAt) >= CHECK_MILLIS) {
      if (!Files.exists(path) || !Objects.equals(fileKey, currentKey())) {
        OutputStream moved = out;
        out = open();
        moved.close();
      }
      checkedAt = clock.millis();
    }
    // A full disk may have taken half a line, which must not spoil the next one.
    byte[] bytes = ((torn ? "\n" : "") + line + "\n").getBytes(UTF_8);
    torn = true;
    out.write(bytes);
    torn = false;
  }

  private OutputStream open() throws IOException {
    if (Files.notExists(path)
        && path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try {
        Files.createFile(
            path,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-r-----")));
      } catch (FileAlreadyExistsException e) {
        // Another node shares the file, and was first.
      }
    }
    OutputStream opened = new FileOutputStream(path.toFile(), true);
    fileKey = currentKey();
    return opened;
  }

  private @Nullable Object currentKey() throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }

  @Override
  public synchronized void close() throws IOException {
    out.close();
  }
}
