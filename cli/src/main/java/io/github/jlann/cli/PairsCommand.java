package io.github.jlann.cli;

import io.github.jlann.cli.internal.options.SearchAccuracyOptions;
import io.github.jlann.cli.internal.options.StoreOptions;
import io.github.jlann.cli.internal.output.InfoReport;
import io.github.jlann.cli.internal.output.PairTable;
import io.github.jlann.query.Accuracy;
import io.github.jlann.store.EntryPairs;
import io.github.jlann.store.Filter;
import io.github.jlann.store.VectorStore;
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
    name = "pairs",
    description = "Print the pairs of an index's entries within a distance, such as duplicates.",
    sortOptions = false,
    footer = "%nExample:%n  jlann pairs my-index --radius 0.05 --clusters > duplicates.tsv")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class PairsCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "INDEX", description = "The index's folder.")
  Path index;

  @Option(
      names = "--radius",
      paramLabel = "R",
      required = true,
      description =
          "The greatest distance, such as 0.1 for a cosine of 0.9. The default accuracy is a miss"
              + " probability of 0.0001 for each pair.")
  double radius;

  @Option(
      names = "--clusters",
      description = "Print each entry that is in a pair, with one id for all that pairs link.")
  boolean clusters;

  @Option(
      names = "--filter",
      paramLabel = "EXPR",
      description = "Take only what passes this filter, written as for search.")
  @Nullable String filter;

  @Mixin SearchAccuracyOptions accuracy;
  @Mixin StoreOptions stores;

  @Override
  public Integer call() throws IOException {
    Filter parsed = filter == null ? Filter.all() : Filter.parse(filter);
    Accuracy chosen = accuracy.toAccuracy().orElse(Accuracy.DEFAULT_FOR_RADIUS);
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr());
        VectorStore store = stores.forReading(index)) {
      if (filter != null) {
        InfoReport.noteIfNothingPasses(store, parsed, status::note);
      }
      EntryPairs pairs =
          store
              .pairs(radius)
              .withAccuracy(chosen)
              .withFilter(parsed)
              .withProgress(share -> status.report("Finding pairs", share));
      PairTable table = new PairTable(spec.commandLine().getOut(), clusters, status::clear);
      if (clusters) {
        pairs.clusters(table::member);
      } else {
        pairs.forEach(table::pair);
      }
      table.flush();
    }
    return ExitCode.OK;
  }
}
