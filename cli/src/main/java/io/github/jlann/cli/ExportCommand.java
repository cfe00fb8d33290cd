package io.github.jlann.cli;

import io.github.jlann.cli.internal.export.StoreExport;
import io.github.jlann.cli.internal.options.StoreOptions;
import io.github.jlann.cli.internal.output.InfoReport;
import io.github.jlann.cli.internal.output.JsonLines;
import io.github.jlann.store.Filter;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = "Write the ids, vectors, metadata and texts of an index to a file.",
    footer = "%nExample:%n  jlann export my-index entries.parquet")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ExportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "INDEX", description = "The index's folder.")
  Path index;

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description =
          "The file to write: .parquet, .jsonl or .csv; .npy, .fvecs or .fbin for the vectors"
              + " alone; or - for JSON Lines on standard output.")
  Path file;

  @Option(
      names = "--filter",
      paramLabel = "EXPR",
      description = "Write only what passes this filter, written as for search.")
  @Nullable String filter;

  @Override
  public Integer call() throws IOException {
    Filter parsed = filter == null ? Filter.all() : Filter.parse(filter);
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr());
        VectorStore store = StoreOptions.refusing(() -> VectorStore.openReadOnly(index))) {
      if (filter != null) {
        InfoReport.noteIfNothingPasses(store, parsed, status::note);
      }
      if (file.toString().equals("-")) {
        store.forEach(parsed, new JsonLines(spec.commandLine().getOut())::entry);
      } else {
        long rows = new StoreExport(store, parsed, file, status::note, status).run();
        status.note("Wrote " + StoreOptions.count(rows, "row") + " to " + file + ".");
      }
    }
    return ExitCode.OK;
  }
}
