package io.github.jlann.cli;

import io.github.jlann.cli.internal.indexing.MetadataFile;
import io.github.jlann.cli.internal.indexing.StoreUpdate;
import io.github.jlann.cli.internal.indexing.TextCheck;
import io.github.jlann.cli.internal.options.StoreOptions;
import io.github.jlann.store.StoreInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "update",
    description =
        "Set and remove metadata keys of entries. Their other keys, vectors and texts stay.",
    sortOptions = false,
    footer = "%nExample:%n  jlann update my-index changes.jsonl")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class UpdateCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "INDEX", description = "The index's folder.")
  Path index;

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description =
          "A table of ids and metadata, or - for standard input. A null in JSON removes its key.")
  Path file;

  @Option(
      names = "--id-column",
      paramLabel = "COLUMN",
      description = "The column that holds the id.")
  @Nullable String idColumn;

  @Mixin StoreOptions stores;

  @Override
  public Integer call() throws IOException {
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr());
        StoreUpdate update = new StoreUpdate(stores.forWriting(index))) {
      StoreInfo info = update.info();
      if (info.searchableTexts() > 0) {
        TextCheck.requireIndexed(info, index); // An entry is written again with its text.
      }
      long applied = update.updateMetadata(new MetadataFile(file, idColumn), status::note, status);
      update.commit();
      status.note("Applied " + StoreOptions.count(applied, "update") + ".");
    }
    return ExitCode.OK;
  }
}
