package io.github.jlann.index.internal.build;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.index.internal.quantization.SignCodes;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.io.Reader;

/**
 * Assigns rows to their nearest centroids, with the router that leads a query to its cells.
 * Comparing codes is about four times as fast as a matrix product, and only the nearer groups are
 * compared at all.
 */
final class Assigner {
  private static final int TASK_ROWS = 512;

  /** K-means tolerates a wrong centroid now and then; the final assignment searches more groups. */
  private static final float FITTING_BREADTH = 0.5f;

  private static final float PLACING_BREADTH = 2f;

  /**
   * Where the intrinsic dimension is high, the breadth takes in most groups, and placing n rows
   * would cost n^1.5. A centroid beyond this many groups is seldom much nearer.
   */
  private static final int MAX_GROUPS = 20;

  /** The margin of the bounds on distances to centroids, in standard deviations. */
  private static final float DEVIATIONS = 0.5f;

  /** How many of the next nearest centroids compete to be a row's second cell. */
  private static final int SPILL_CANDIDATES = 16;

  /**
   * How much a second residual's component along the first counts against its cell. On text
   * embeddings, 4 scans up to a tenth fewer codes for a recall than 1.5, and on images as many.
   */
  private static final float ALIGNMENT_PENALTY = 4;

  private final Sketches sketches;
  private final FloatRows centroids;
  private final CellTable groups;
  private final Workers workers;

  /** The centroids cover only the first coordinates of a sketch, padded to a multiple of 32. */
  Assigner(
      Sketches sketches,
      FloatRows centroids,
      SeededRandom random,
      Storage storage,
      Workers workers) {
    this.sketches = sketches;
    this.centroids = centroids;
    this.workers = workers;
    groups = codeCentroids(centroids, random, storage, workers);
  }

  /** Groups and codes centroids, for a {@link Router} that goes by plain distances to them. */
  static CellTable codeCentroids(
      FloatRows centroids, SeededRandom random, Storage storage, Workers workers) {
    return CellTableWriter.group(
        centroids, SignCodes.ofSketches(centroids.dimension()), random, storage, workers);
  }

  /** The nearest centroid of each of these rows. */
  int[] nearest(int[] rows) {
    int[] nearest = new int[rows.length];
    workers.forEach(
        rows.length,
        TASK_ROWS,
        () -> {
          Finder finder = new Finder();
          return (from, to) -> {
            for (int i = from; i < to; i++) {
              nearest[i] = finder.primaryCell(rows[i], FITTING_BREADTH, 2);
            }
          };
        });
    return nearest;
  }

  /** Gives every row its nearest cell and, if asked to, a second one. */
  Partition place(boolean withSpills) {
    int[] primaryCells = new int[sketches.count()];
    int[] spillCells = new int[withSpills ? primaryCells.length : 0];
    workers.forEach(
        primaryCells.length,
        TASK_ROWS,
        () -> {
          Finder finder = new Finder();
          return (from, to) -> {
            for (int row = from; row < to; row++) {
              primaryCells[row] = finder.primaryCell(row, PLACING_BREADTH, SPILL_CANDIDATES / 2);
              if (withSpills) {
                spillCells[row] = finder.spillCell(primaryCells[row]);
              }
            }
          };
        });
    return new Partition(
        new Buckets(primaryCells, centroids.count()), new Buckets(spillCells, centroids.count()));
  }

  /** One thread's router. */
  private final class Finder {
    private final Sketches.Reader reader = sketches.new Reader();
    private final float[] sketch = new float[centroids.dimension()];
    private final float[] primaryCentroid = new float[centroids.dimension()];
    private final Probe probe = Probe.forSketches(centroids.dimension());
    private final Router router = new Router(groups, MAX_GROUPS);
    private final Router.Targets targets = cell -> distance(sketch, cell);

    int primaryCell(int row, float breadth, int expected) {
      reader.readSketch(row, sketch);
      probe.setPoint(sketch);
      router.start(probe, targets, DEVIATIONS, breadth, expected);
      int cell = router.next(Float.POSITIVE_INFINITY);
      assert cell != Router.NONE : "every row has a nearest centroid";
      return cell;
    }

    /**
     * A second cell that is near, and whose residual is at right angles to the first (SOAR, Sun et
     * al. 2023): the queries that miss the primary cell then tend to find this one.
     */
    int spillCell(int primaryCell) {
      float toPrimary = router.centroidKey(primaryCell);
      centroids.get(primaryCell, primaryCentroid);
      int spillCell = Buckets.NONE;
      float leastLoss = Float.MAX_VALUE;
      for (int tried = 0; tried < SPILL_CANDIDATES && toPrimary > 0; tried++) {
        int cell = router.next(leastLoss);
        if (cell == Router.NONE) {
          break;
        }
        float along = (toPrimary + router.centroidKey(cell) - distance(primaryCentroid, cell)) / 2;
        float loss = router.centroidKey(cell) + ALIGNMENT_PENALTY * along / toPrimary * along;
        if (loss < leastLoss) {
          leastLoss = loss;
          spillCell = cell;
        }
      }
      return spillCell;
    }

    private float distance(float[] x, int cell) {
      return DistanceKernels.BEST.squaredDistance(x, centroids.memory(), centroids.at(cell));
    }
  }
}
