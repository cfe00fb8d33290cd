package io.github.jlann.cli.internal.indexing;

import io.github.jlann.cli.internal.export.ExportedSettings;
import io.github.jlann.cli.internal.export.ParquetExport;
import io.github.jlann.datasets.ReadOptions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file whose rows are to become entries.
 *
 * @param export the file as an export of an index, if it is to be read as one
 */
public record EntryFile(Path path, ReadOptions options, @Nullable ParquetExport export) {
  /** The settings that the file brings, and the defaults if it brings none. */
  public ExportedSettings settings() {
    return export == null ? ExportedSettings.DEFAULTS : export.settings();
  }
}
