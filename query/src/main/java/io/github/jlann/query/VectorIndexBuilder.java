package io.github.jlann.query;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.kernels.internal.memory.MemoryBudget;
import io.github.jlann.kernels.internal.memory.NativeArena;
import io.github.jlann.query.internal.CalibratedSegment;
import java.util.Objects;
import java.util.function.DoubleConsumer;

/** The settings of a {@link VectorIndex}. None is required. */
public final class VectorIndexBuilder extends IndexSettings<VectorIndexBuilder> {
  private Metric metric = Metric.EUCLIDEAN;
  private DoubleConsumer progress = unused -> {};

  VectorIndexBuilder() {}

  /** How distance is measured; {@link Metric#EUCLIDEAN} by default. */
  public VectorIndexBuilder metric(Metric metric) {
    this.metric = Objects.requireNonNull(metric, "metric");
    return this;
  }

  /** Is called on the building thread with the rough progress of a build, from 0 to 1. */
  public VectorIndexBuilder progress(DoubleConsumer progress) {
    this.progress = Objects.requireNonNull(progress, "progress");
    return this;
  }

  /**
   * Indexes a copy of the rows, which have one dimension from 1 to 65,536.
   *
   * @throws IllegalArgumentException naming the first row with a wrong dimension, a NaN, an
   *     infinity, or only zeros under cosine; or if the settings contradict each other
   */
  public VectorIndex build(float[][] rows) {
    SegmentOptions options = toOptions(metric.geometry);
    NativeArena memory = new NativeArena(MemoryBudget.INDEXES);
    try {
      CheckedRows checked =
          CheckedRows.copyOf(rows, metric.geometry, options.rounding(), workers(), memory);
      CalibratedSegment built =
          CalibratedSegment.build(checked, options, workers(), Storage.inMemory(memory), progress);
      return new VectorIndex(built, workers(), memory::close, () -> {});
    } catch (Throwable t) {
      memory.close();
      throw t;
    }
  }
}
