package io.github.jlann.cli;

import io.github.jlann.cli.internal.export.ParquetExport;
import io.github.jlann.cli.internal.indexing.EntryFile;
import io.github.jlann.datasets.ReadOptions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how the rows of a file become entries. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class EntryOptions {
  @Option(
      names = "--text-column",
      paramLabel = "COLUMN",
      description = "The column that holds the text, which is indexed for keywords.")
  @Nullable String textColumn;

  @Mixin InputOptions input;

  /** An export is read as it was written, unless the flags give its columns other roles. */
  EntryFile toFile(Path path, StatusLine status) {
    ReadOptions options = input.toReadOptions(status);
    ParquetExport export =
        ParquetExport.at(path)
            .filter(
                found ->
                    allows(input.idColumn, "id")
                        && allows(input.vectorColumn, "vector")
                        && (found.hasTexts() ? allows(textColumn, "text") : textColumn == null))
            .orElse(null);
    if (export != null) {
      String flags = String.join(" ", export.settings().flags());
      status.note(path + ": the export of an index" + (flags.isEmpty() ? "" : " with " + flags));
    }
    return new EntryFile(
        path, textColumn == null ? options : options.withTextColumn(textColumn), export);
  }

  /** Whether the entries of a file from {@link #toFile} can have texts. */
  boolean givesTexts(EntryFile file) {
    return textColumn != null || (file.export() != null && file.export().hasTexts());
  }

  private static boolean allows(@Nullable String named, String column) {
    return named == null || named.equals(column);
  }
}
