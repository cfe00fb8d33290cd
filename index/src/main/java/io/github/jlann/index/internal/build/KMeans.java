package io.github.jlann.index.internal.build;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.io.Reader;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A few rounds of Lloyd's algorithm on a sample of sketches, which also evens out the sizes of the
 * cells.
 */
final class KMeans {
  private static final int ROUNDS = 3;

  /** A cell is starved if it is this many times smaller than the mean, and its centroid moves. */
  private static final int STARVED = 4;

  /** That centroid splits the largest of this many cells, drawn in proportion to their size. */
  private static final int DRAWS = 4;

  /** Cells are even if few are starved, and if their imbalance is about that of a fresh fit. */
  private static final double EVEN_STARVED_SHARE = 0.03, EVEN_IMBALANCE = 1.3;

  private final Sketches sketches;
  private final Sketches.Reader reader;
  private final FloatRows centroids;
  private final SeededRandom random;
  private final Storage scratch;
  private final Workers workers;

  /** The fit is left in {@code centroids}. */
  KMeans(
      Sketches sketches,
      FloatRows centroids,
      SeededRandom random,
      Storage scratch,
      Workers workers) {
    this.scratch = scratch;
    this.sketches = sketches;
    reader = sketches.new Reader();
    this.random = random;
    this.workers = workers;
    this.centroids = centroids;
  }

  /** Fits the centroids to a sample in random order, starting from its first rows. */
  void fit(int[] sample) {
    startAt(sample);
    for (int round = 1; round <= ROUNDS; round++) {
      Round done = assignAndAverage(sample);
      if (round < ROUNDS) {
        sample = rebalance(done);
      }
    }
  }

  /**
   * Starts from inherited centroids, and ends as soon as the cells are even. Returns false if they
   * do not get there, because the rows have moved away.
   */
  boolean tryRefit(int[] sample, Consumer<FloatRows> inherit) {
    startAt(sample);
    inherit.accept(centroids);
    Round first = assignAndAverage(sample);
    return first.isEven() || assignAndAverage(rebalance(first)).isEven();
  }

  /** Takes fitted centroids through one more round, on a larger sample. */
  void polish(int[] sample) {
    assignAndAverage(sample);
  }

  private void startAt(int[] sample) {
    for (int cell = 0; cell < centroids.count(); cell++) {
      moveTo(sample[cell], cell);
    }
  }

  private Round assignAndAverage(int[] rows) {
    int[] nearest = new Assigner(sketches, centroids, random, scratch, workers).nearest(rows);
    Buckets cells = new Buckets(nearest, centroids.count());
    average(rows, cells);
    return new Round(rows, nearest, cells);
  }

  /** Moves the starved centroids, and returns the rows in the order for the next round. */
  private int[] rebalance(Round round) {
    Buckets cells = round.cells();
    moveStarved(round.rows(), round.nearest(), cells);
    // With the sample ordered by cell, consecutive rows need the same cached centroids.
    return IntStream.range(0, cells.count())
        .flatMap(cell -> Arrays.stream(cells.get(cell)))
        .map(i -> round.rows()[i])
        .toArray();
  }

  /** The rows of a round, the cell of each, and their positions by cell. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Round(int[] rows, int[] nearest, Buckets cells) {
    boolean isEven() {
      int starved = 0;
      double squares = 0;
      for (int cell = 0; cell < cells.count(); cell++) {
        starved += isStarved(cell, cells, rows.length) ? 1 : 0;
        squares += (double) cells.size(cell) * cells.size(cell);
      }
      // Faiss's imbalance factor: the size of a typical row's cell, over the mean size.
      double imbalance = squares * cells.count() / ((double) rows.length * rows.length);
      return starved <= EVEN_STARVED_SHARE * cells.count() && imbalance <= EVEN_IMBALANCE;
    }
  }

  private static boolean isStarved(int cell, Buckets cells, int rows) {
    return (long) cells.size(cell) * STARVED * cells.count() < rows;
  }

  private void average(int[] rows, Buckets cells) {
    workers.forEach(
        cells.count(),
        16,
        () -> {
          Sketches.Reader ownReader = sketches.new Reader();
          Mean mean = new Mean(centroids.dimension());
          float[] sketch = new float[centroids.dimension()];
          return (from, to) -> {
            for (int cell = from; cell < to; cell++) {
              for (int position : cells.get(cell)) {
                ownReader.readSketch(rows[position], sketch);
                mean.add(sketch);
              }
              if (cells.size(cell) > 0) {
                centroids.set(cell, mean.finish(), 0);
              }
            }
          };
        });
  }

  private void moveStarved(int[] rows, int[] nearest, Buckets cells) {
    for (int cell = 0; cell < cells.count(); cell++) {
      if (isStarved(cell, cells, rows.length)) {
        int crowded = random.nextInt(rows.length);
        for (int draw = 1; draw < DRAWS; draw++) {
          int other = random.nextInt(rows.length);
          crowded = cells.size(nearest[other]) > cells.size(nearest[crowded]) ? other : crowded;
        }
        split(nearest[crowded], rows[crowded], cell);
      }
    }
  }

  /**
   * Puts a centroid a small step from a crowded one, towards one of its rows, to take half of its
   * cell. In many dimensions, a centroid on the row itself would attract no other row.
   */
  private void split(int crowded, int row, int cell) {
    float[] centroid = new float[centroids.dimension()];
    float[] sketch = new float[centroid.length];
    centroids.get(crowded, centroid);
    reader.readSketch(row, sketch);
    for (int i = 0; i < centroid.length; i++) {
      centroid[i] += (sketch[i] - centroid[i]) / 16;
    }
    centroids.set(cell, centroid, 0);
  }

  private void moveTo(int row, int cell) {
    float[] sketch = new float[centroids.dimension()];
    reader.readSketch(row, sketch);
    centroids.set(cell, sketch, 0);
  }
}
