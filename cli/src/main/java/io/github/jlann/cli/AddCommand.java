package io.github.jlann.cli;

import io.github.jlann.cli.internal.indexing.EntryFile;
import io.github.jlann.cli.internal.indexing.StoreUpdate;
import io.github.jlann.cli.internal.indexing.TextCheck;
import io.github.jlann.cli.internal.options.ModelOption;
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
    name = "add",
    description =
        "Add the rows of a file to an index, in place of any with their ids."
            + " Rows without ids continue the numbering.",
    sortOptions = false,
    footer = "%nExample:%n  jlann add my-index more.jsonl")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class AddCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "INDEX", description = "The index's folder.")
  Path index;

  @Parameters(
      index = "1",
      paramLabel = "VECTORS",
      description = "A vector file, a folder of shards, or - for standard input.")
  Path vectors;

  @Option(
      names = "--replace-by",
      paramLabel = "KEY",
      description = "Replace whole documents: delete the other entries with a row's value for KEY.")
  @Nullable String groupKey;

  @Mixin EntryOptions entries;
  @Mixin ModelOption model;
  @Mixin StoreOptions stores;

  @Override
  public Integer call() throws IOException {
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr())) {
      add(entries.toFile(vectors, status), status);
    }
    return ExitCode.OK;
  }

  private void add(EntryFile file, StatusLine status) throws IOException {
    model.defaultTo(file.settings().model());
    try (StoreUpdate update =
        new StoreUpdate(StoreOptions.forWriting(index, model.applyTo(stores.builder())))) {
      StoreInfo before = update.info();
      if (entries.givesTexts(file)) {
        TextCheck.requireIndexed(before, index);
      }
      StoreUpdate.Outcome outcome = update.load(file, groupKey, status);
      TextCheck.noteGaps(update.info(), status::note);
      update.commit();
      long added = outcome.rows() - outcome.matched();
      status.note(
          "Added "
              + StoreOptions.count(added, "vector")
              + " and replaced "
              + outcome.matched()
              + (groupKey == null
                  ? ""
                  : ", and deleted " + (before.size() + added - outcome.size()))
              + "; the index holds "
              + outcome.size()
              + ".");
    }
  }
}
