package dev.gatehouse.server.internal.cli.store;

import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.maintenance.Export;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.server.internal.cli.common.CommandException;
import dev.gatehouse.server.internal.cli.common.ConsoleReport;
import dev.gatehouse.server.internal.cli.common.Examples;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write all accounts, users and credentials to one file.")
@Examples("export backup.jsonl")
public final class ExportCommand extends JobCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "A new file, or an earlier export to replace once this one is whole.")
  Path file;

  @Option(names = "--overwrite", description = "Replace the file even if it is not an export.")
  boolean overwrite;

  @Override
  public Integer call() {
    requireStore("Export");
    return run("Export", "Exported", this::export);
  }

  /** A failed export must not cost the previous one, and nor must one that left something out. */
  private void export(Node node, ConsoleReport progress) throws IOException {
    checkTarget(file);
    // The JDK makes a temporary file readable by its owner alone.
    Path draft = Files.createTempFile(folderOf(file), ".export", null);
    try {
      write(new Export(node.get(Documents.class), node.get(StoreFormat.class), progress), draft);
      boolean earlier = hasContent(file);
      Path target = earlier && progress.hasErrors() ? Path.of(file + ".incomplete") : file;
      checkTarget(target);
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      if (!target.equals(file)) {
        progress.info("Kept " + file + ". This export is incomplete, and is in " + target + ".");
      } else if (earlier) {
        progress.info("Replaced " + file + ".");
      }
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private void checkTarget(Path target) throws IOException {
    if (!Files.isDirectory(folderOf(target))
        || (Files.exists(target) && !Files.isRegularFile(target))) {
      throw new CommandException(
          "Export failed: " + target + " must be a plain file in a folder that exists.");
    }
    if (!overwrite && hasContent(target) && !Export.isExport(target)) {
      throw new CommandException(
          "Export failed: "
              + target
              + " exists, and is not an export. Choose another name, or add --overwrite.");
    }
  }

  private static void write(Export export, Path draft) throws IOException {
    try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
      export.writeTo(out);
      out.flush();
      channel.force(true);
    }
  }

  private static boolean hasContent(Path file) throws IOException {
    return Files.exists(file) && Files.size(file) > 0;
  }

  private static Path folderOf(Path file) {
    return file.toAbsolutePath().resolveSibling("");
  }
}
