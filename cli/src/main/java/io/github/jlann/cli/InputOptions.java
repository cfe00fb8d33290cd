package io.github.jlann.cli;

import io.github.jlann.datasets.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what an ambiguous input file means. */
final class InputOptions {
  @Option(
      names = "--vector-column",
      paramLabel = "COLUMN",
      description = "The column that holds the vector, or FIRST..LAST.")
  @Nullable String vectorColumn;

  @Option(
      names = "--id-column",
      paramLabel = "COLUMN",
      description = "The column that holds the id, or none.")
  @Nullable String idColumn;

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      description = "The array to read from a file that holds several.")
  @Nullable String dataset;

  ReadOptions toReadOptions(StatusLine status) {
    ReadOptions options = ReadOptions.defaults().withNotes(status::note);
    options = vectorColumn == null ? options : options.withVectorColumn(vectorColumn);
    options = idColumn == null ? options : options.withIdColumn(idColumn);
    return dataset == null ? options : options.withDataset(dataset);
  }
}
