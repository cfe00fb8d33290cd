package io.github.jlann.cli;

import io.github.jlann.cli.internal.indexing.StoreUpdate;
import io.github.jlann.cli.internal.options.LanguageOption;
import io.github.jlann.cli.internal.options.ModelOption;
import io.github.jlann.cli.internal.options.StoreOptions;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.store.StoreInfo;
import io.github.jlann.store.VectorStoreBuilder;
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
    name = "upgrade",
    description = "Index the texts again with the analyser of this release, or for a language.",
    sortOptions = false,
    footer = "%nExample:%n  jlann upgrade my-index --language english")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class UpgradeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "INDEX", description = "The index's folder.")
  Path index;

  @Option(
      names = "--text-column",
      paramLabel = "KEY",
      description = "The metadata key whose value becomes the text of entries that have none.")
  @Nullable String textKey;

  @Mixin LanguageOption language;
  @Mixin ModelOption model;
  @Mixin StoreOptions stores;

  @Override
  public Integer call() throws IOException {
    VectorStoreBuilder builder = model.applyTo(language.applyTo(stores.builder()));
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr());
        StoreUpdate update = new StoreUpdate(StoreOptions.forWriting(index, builder))) {
      StoreInfo info = update.indexTexts(index, textKey);
      update.commit();
      status.note(
          "Keywords can find "
              + info.searchableTexts()
              + " of the "
              + info.size()
              + " entries, by the analyser "
              + Messages.quote(info.analyzer().orElseThrow())
              + ".");
    }
    return ExitCode.OK;
  }
}
