package io.github.jlann.index.internal.build;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.memory.NativeArena;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.io.Reader;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Splits sketches into cells: fits centroids to a sample, and then places every row. */
final class Partitioner {
  /** Clustering uses at most this many coordinates of a sketch. */
  private static final int MAX_DIMENSION = 384;

  private static final int SAMPLE_PER_CELL = 32;

  /**
   * The sample of a last round. On text embeddings it saves 6% of the codes that a search scans.
   * Eight such rounds save 11%, but double the time of a build.
   */
  private static final int POLISHING_PER_CELL = 96;

  /** A larger sample is a small share of its rows, so a copy would save little of the build. */
  private static final long MAX_COPY_BYTES = 96 << 20;

  private final Sketches sketches;
  private final SeededRandom random;
  private final Workers workers;
  private long maxCopyBytes;
  private boolean polished;
  private @Nullable InheritedCentroids inherited;

  Partitioner(Sketches sketches, SeededRandom random, Workers workers) {
    this.sketches = sketches;
    this.random = random;
    this.workers = workers;
  }

  /** Allows a copy of the sample's sketches, which each round would otherwise compute twice. */
  Partitioner copyingUpTo(long bytes) {
    maxCopyBytes = Math.min(bytes, MAX_COPY_BYTES);
    return this;
  }

  /** Says whether the cells will last long enough to be worth a better fit. */
  Partitioner polished(boolean lasting) {
    polished = lasting;
    return this;
  }

  /** Tries these centroids first, if there are any. */
  Partitioner startingFrom(@Nullable InheritedCentroids centroids) {
    inherited = centroids;
    return this;
  }

  /**
   * Makes at most {@code cells} cells.
   *
   * @param training the rows that centroids may be fitted to, in random order
   */
  Partition partition(int[] training, int cells, boolean withSpills) {
    if (cells == 1) {
      return new Partition(new Buckets(new int[sketches.count()], 1), new Buckets(new int[0], 1));
    }
    assert cells <= training.length : "each centroid starts at a training row";
    int dimension = SegmentOptions.wholeWords(Math.min(sketches.dimension(), MAX_DIMENSION));
    try (NativeArena arena = new NativeArena()) {
      Storage scratch = Storage.inMemory(arena);
      FloatRows centroids = FloatRows.allocate(cells, dimension, scratch);
      fit(
          centroids,
          Arrays.copyOf(training, Math.min(training.length, SAMPLE_PER_CELL * cells)),
          scratch);
      if (polished) {
        new KMeans(sketches, centroids, random, scratch, workers)
            .polish(Arrays.copyOf(training, Math.min(training.length, POLISHING_PER_CELL * cells)));
      }
      return new Assigner(sketches, centroids, random, scratch, workers).place(withSpills);
    }
  }

  private void fit(FloatRows centroids, int[] sample, Storage scratch) {
    boolean copies =
        sketches.areRecomputed() && (long) sample.length * centroids.rowBytes() <= maxCopyBytes;
    try (NativeArena copy = new NativeArena()) {
      Sketches fitted =
          copies ? sketches.copyOf(sample, centroids.dimension(), copy, workers) : sketches;
      int[] ids = copies ? IntStream.range(0, sample.length).toArray() : sample;
      KMeans kMeans = new KMeans(fitted, centroids, random, scratch, workers);
      InheritedCentroids start = inherited;
      if (start == null
          || !kMeans.tryRefit(ids, into -> start.copyTo(into, sketches.new Reader(), random))) {
        kMeans.fit(ids);
      }
    }
  }
}
