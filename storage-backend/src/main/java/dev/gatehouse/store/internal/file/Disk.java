package dev.gatehouse.store.internal.file;

import static java.nio.file.StandardOpenOption.READ;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.stream.Stream;

/** File operations that are durable and private to the owner. */
final class Disk {
  private static final FileAttribute<?> PRIVATE_FILE = permissions("rw-------");
  private static final FileAttribute<?> PRIVATE_FOLDER = permissions("rwx------");

  /** Work that may fail on the disk. */
  interface Task<T> {
    T run() throws IOException;
  }

  /** Receives a folder's entries. */
  interface Visitor {
    void visit(Path entry) throws IOException;
  }

  private Disk() {}

  static FileChannel open(Path file, OpenOption... options) throws IOException {
    return FileChannel.open(file, Set.of(options), PRIVATE_FILE);
  }

  /** Creates a folder and its missing parents. */
  static Path createFolder(Path folder) throws IOException {
    Path parent = folder.getParent();
    if (parent != null && !Files.isDirectory(folder)) {
      createFolder(parent);
      Files.createDirectories(folder, PRIVATE_FOLDER);
      sync(parent);
    }
    return folder;
  }

  /** Unlike {@link Files#exists}, does not take a failing disk for a missing file. */
  static boolean exists(Path path) throws IOException {
    try {
      Files.readAttributes(path, BasicFileAttributes.class);
      return true;
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /** Makes the changes to a folder's entries, or to a file, survive a power loss. */
  static void sync(Path folder) throws IOException {
    try (FileChannel channel = FileChannel.open(folder, READ)) {
      channel.force(true);
    } catch (NoSuchFileException e) {
      // A later deletion has overtaken the change, and syncs for itself.
    }
  }

  /** Visits each entry of a folder in constant memory. A missing folder has none. */
  static void scan(Path folder, Visitor visitor) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        visitor.visit(entry);
      }
    } catch (NoSuchFileException e) {
      if (!folder.toString().equals(e.getFile())) {
        throw e;
      }
    } catch (DirectoryIteratorException e) {
      throw new IOException("Cannot list " + folder, e);
    }
  }

  /** Reads no more of the folder than it takes to tell. */
  static boolean holdsMoreThan(int count, Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.skip(count).findAny().isPresent();
    } catch (NoSuchFileException e) {
      return false;
    } catch (UncheckedIOException e) {
      throw new IOException("Cannot list " + folder, e);
    }
  }

  private static FileAttribute<?> permissions(String mode) {
    return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode));
  }
}
