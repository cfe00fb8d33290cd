package io.github.jlann.cli;

import io.github.jlann.cli.internal.indexing.StoreUpdate;
import io.github.jlann.cli.internal.options.ModelOption;
import io.github.jlann.cli.internal.options.StoreOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "calibrate",
    description = "Make a recall hold from the first query on, for queries like these.",
    sortOptions = false,
    footer = "%nExample:%n  jlann calibrate my-index questions.npy")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CalibrateCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "INDEX", description = "The index's folder.")
  Path index;

  @Parameters(
      index = "1",
      paramLabel = "QUERIES",
      description = "Typical queries: a vector file, a folder of shards, or - for standard input.")
  Path queries;

  @Mixin ModelOption model;
  @Mixin StoreOptions stores;
  @Mixin InputOptions input;

  @Override
  public Integer call() throws IOException {
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr());
        StoreUpdate update =
            new StoreUpdate(StoreOptions.forWriting(index, model.applyTo(stores.builder())))) {
      int kept = update.calibrate(queries, input.toReadOptions(status));
      update.commit();
      status.note("Calibrated on " + kept + (kept == 1 ? " query." : " queries."));
    }
    return ExitCode.OK;
  }
}
