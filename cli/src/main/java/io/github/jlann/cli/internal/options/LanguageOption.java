package io.github.jlann.cli.internal.options;

import io.github.jlann.store.VectorStoreBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that chooses a stemmer for the texts of an index. */
public final class LanguageOption {
  @Option(
      names = "--language",
      paramLabel = "NAME",
      description =
          "The language of the texts, such as english or de, so that keywords find the other forms"
              + " of a word; or none.")
  @Nullable String name;

  /** Takes this language if the flag was not given. */
  public void defaultTo(@Nullable String other) {
    name = name == null ? other : name;
  }

  public VectorStoreBuilder applyTo(VectorStoreBuilder builder) {
    return name == null ? builder : builder.language(name);
  }
}
