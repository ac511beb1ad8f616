package dev.gatehouse.server.internal.cli;

import dev.gatehouse.internal.directory.Export;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write all accounts, users and tokens to one file.")
final class ExportStore implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description = "The file to write, or to replace once the export is whole.")
  Path file;

  @Mixin StoreOptions options;

  @Override
  public Integer call() {
    options.requireStore("Export");
    return options.run(
        "Export", "Exported", (directory, report) -> write(new Export(directory, report)));
  }

  /** A failed export must not cost the previous one. */
  private void write(Export export) throws IOException {
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder) || (Files.exists(file) && !Files.isRegularFile(file))) {
      throw new Failure(
          "Export failed: " + file + " must be a plain file in a folder that exists.");
    }
    // The JDK makes a temporary file readable by its owner alone.
    Path draft = Files.createTempFile(folder, ".export", null);
    try {
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
        export.writeTo(out);
        out.flush();
        channel.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
