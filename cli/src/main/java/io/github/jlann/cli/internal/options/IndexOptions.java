package io.github.jlann.cli.internal.options;

import io.github.jlann.cli.internal.export.ExportedSettings;
import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.eval.internal.engine.JlannSettings;
import io.github.jlann.query.Codes;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that shape an index. */
public final class IndexOptions {
  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES} (default: a benchmark set's own, or euclidean).")
  public @Nullable Metric metric;

  @Option(
      names = "--layout",
      paramLabel = "NAME",
      description =
          "cells, or graph, which searches large sets faster and takes more memory (default: cells; eval tries both).")
  public @Nullable Layout layout;

  @Option(
      names = "--precision",
      paramLabel = "NAME",
      description = "lossless (default), or float16 or int8, which round the stored vectors.")
  @Nullable Precision precision;

  @Option(
      names = "--transform",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES} (default: auto).")
  TransformType transform = TransformType.AUTO;

  @Option(
      names = "--dims",
      paramLabel = "M",
      description = "The sketch's dimension (default: from the data).")
  @Nullable Integer dims;

  @Option(
      names = "--codes",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES} (default: sign).")
  Codes codes = Codes.SIGN;

  @Option(
      names = "--ranking",
      paramLabel = "NORM",
      description = "How int8 and float sketches are compared: l2 (default) or l1.")
  Norm ranking = Norm.L2;

  @Option(names = "--seed", paramLabel = "S", description = "The seed of the index (default: 0).")
  long seed;

  /** Takes these for the flags that were not given. */
  public void defaultTo(ExportedSettings settings) {
    metric = Objects.requireNonNullElse(metric, settings.metric());
    layout = Objects.requireNonNullElse(layout, settings.layout());
    precision = Objects.requireNonNullElse(precision, settings.precision());
  }

  /** All but the metric, which may depend on the data. */
  public JlannSettings toSettings() {
    return new JlannSettings(
        transform,
        dims,
        codes,
        ranking,
        seed,
        Objects.requireNonNullElse(layout, Layout.CELLS),
        Objects.requireNonNullElse(precision, Precision.LOSSLESS));
  }
}
