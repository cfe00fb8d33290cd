package io.github.jlann.cli;

import io.github.jlann.cli.internal.indexing.EntryFile;
import io.github.jlann.cli.internal.indexing.StoreUpdate;
import io.github.jlann.cli.internal.options.IndexOptions;
import io.github.jlann.cli.internal.options.LanguageOption;
import io.github.jlann.cli.internal.options.ModelOption;
import io.github.jlann.cli.internal.options.StoreOptions;
import io.github.jlann.datasets.BadInputException;
import io.github.jlann.query.Layout;
import io.github.jlann.store.VectorStore;
import io.github.jlann.store.VectorStoreBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "build",
    description = "Index a vector file into a folder. Its other columns become metadata.",
    sortOptions = false,
    footer = "%nExample:%n  jlann build embeddings.parquet my-index --metric cosine")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class BuildCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "VECTORS",
      description = "A vector file, a folder of shards, or - for standard input.")
  Path vectors;

  @Parameters(index = "1", paramLabel = "INDEX", description = "A folder that is empty or missing.")
  Path index;

  @Option(
      names = "--replace",
      description = "Replace an index in that folder, once the new one is complete.")
  boolean replace;

  @Mixin ModelOption model;
  @Mixin LanguageOption language;
  @Mixin IndexOptions shape;
  @Mixin StoreOptions stores;
  @Mixin EntryOptions entries;

  @Override
  public Integer call() throws IOException {
    if (!replace && VectorStore.exists(index)) {
      throw new BadInputException(
          index + ": already holds an index; use --replace, or 'jlann add'");
    }
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr())) {
      build(entries.toFile(vectors, status), status);
    }
    return ExitCode.OK;
  }

  private void build(EntryFile file, StatusLine status) throws IOException {
    shape.defaultTo(file.settings());
    model.defaultTo(file.settings().model());
    language.defaultTo(file.settings().language());
    VectorStoreBuilder builder =
        shape
            .toSettings()
            .applyTo(model.applyTo(language.applyTo(stores.builder())))
            .metric(Objects.requireNonNull(shape.metric));

    long start = System.nanoTime();
    VectorStore store =
        StoreOptions.refusing(() -> replace ? builder.replace(index) : builder.create(index));
    try (StoreUpdate update = new StoreUpdate(store)) {
      StoreUpdate.Outcome outcome = update.load(file, null, status);
      boolean lacksGraph = shape.layout == Layout.GRAPH && !hasGraph(store);
      update.commit();
      if (lacksGraph) {
        status.note(
            "No graph was built: small sets, the Manhattan metric and l1 ranking get none.");
      }
      if (outcome.matched() > 0) {
        status.note(
            "Repeated ids: "
                + StoreOptions.count(outcome.matched(), "row")
                + " gave way to a later one. To keep all, use --id-column none.");
      }
      status.note(
          String.format(
              Locale.ROOT,
              "Indexed %s into %s in %.1f s.",
              StoreOptions.count(outcome.size(), "vector"),
              index,
              (double) (System.nanoTime() - start) / 1e9));
    }
  }

  private static boolean hasGraph(VectorStore store) throws IOException {
    return store.info().segments().stream().anyMatch(segment -> segment.layout() == Layout.GRAPH);
  }
}
