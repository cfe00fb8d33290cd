package io.github.jlann.cli.internal.options;

import io.github.jlann.store.VectorStoreBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that says which model made some vectors. */
public final class ModelOption {
  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "The model that made the vectors. An index records the first name that is written to it,"
              + " and then refuses any other.")
  @Nullable String name;

  /** Takes this name if the flag was not given. */
  public void defaultTo(@Nullable String other) {
    name = name == null ? other : name;
  }

  public VectorStoreBuilder applyTo(VectorStoreBuilder builder) {
    return name == null ? builder : builder.model(name);
  }
}
