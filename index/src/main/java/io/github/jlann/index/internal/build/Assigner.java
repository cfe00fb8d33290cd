package io.github.jlann.index.internal.build;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.kernels.Kernels;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.embed.internal.util.SeededRandom;
import io.github.jlann.embed.internal.util.Workers;
import io.github.jlann.index.internal.CellTable;
import io.github.jlann.index.internal.FloatRows;
import io.github.jlann.index.internal.Probe;
import io.github.jlann.index.internal.Router;
import io.github.jlann.index.internal.SignCodes;

/**
 * Finds the nearest centre of a sketch the way that a query finds its cells. Comparing codes is
 * about four times as fast as a matrix product, and only the nearer groups are compared at all.
 */
final class Assigner {
  private static final int TASK_ROWS = 512;

  /** Fitting tolerates a wrong centre now and then; the final placement looks harder. */
  private static final float FITTING_BREADTH = 0.5f;

  private static final float PLACING_BREADTH = 2f;

  /** The margin of the bounds on centres, in deviations. */
  private static final float DEVIATIONS = 0.5f;

  /** How many of the next nearest centres compete to be a row's second cell. */
  private static final int HOSTS = 6;

  /** The weight of a second residual's part along the first. */
  private static final float ALIGNMENT_PENALTY = 1.5f;

  private final Sketches sketches;
  private final FloatRows centres;
  private final CellTable groups;
  private final Workers workers;

  /** Centres stand for the first coordinates of sketches, padded to a multiple of 32. */
  Assigner(Sketches sketches, FloatRows centres, SeededRandom random, Workers workers) {
    this.sketches = sketches;
    this.centres = centres;
    this.workers = workers;
    // Sketches are as good as rotated already, so their signs are coded as they are.
    TransformSpec asRotated =
        new TransformSpec(
            TransformType.ROTATION, centres.dimension(), centres.dimension(), Norm.L2, 0);
    groups = CellTableWriter.group(centres, new SignCodes(asRotated, false), random, workers);
  }

  /** The nearest centre of each of these rows. */
  int[] nearest(int[] rows) {
    int[] nearest = new int[rows.length];
    workers.forEach(
        rows.length,
        TASK_ROWS,
        () -> {
          Finder finder = new Finder();
          return (from, to) -> {
            for (int i = from; i < to; i++) {
              nearest[i] = finder.home(rows[i], FITTING_BREADTH, 2);
            }
          };
        });
    return nearest;
  }

  /** Gives every row its nearest cell and, if asked to, a second one. */
  Partition place(boolean withGuests) {
    int[] homes = new int[sketches.count()];
    int[] hosts = new int[withGuests ? homes.length : 0];
    workers.forEach(
        homes.length,
        TASK_ROWS,
        () -> {
          Finder finder = new Finder();
          return (from, to) -> {
            for (int row = from; row < to; row++) {
              homes[row] = finder.home(row, PLACING_BREADTH, HOSTS + 2);
              if (withGuests) {
                hosts[row] = finder.host(homes[row]);
              }
            }
          };
        });
    return new Partition(new Buckets(homes, centres.count()), new Buckets(hosts, centres.count()));
  }

  /** One thread's router. */
  private final class Finder {
    private final Sketches.Reader reader = sketches.new Reader();
    private final float[] sketch = new float[centres.dimension()];
    private final float[] homeCentre = new float[centres.dimension()];
    private final Probe probe = Probe.forSketches(centres.dimension());
    private final Router router = new Router(groups, probe, cell -> distance(sketch, cell));

    int home(int row, float breadth, int expected) {
      reader.readSketch(row, sketch);
      probe.placeSketch(sketch);
      router.start(DEVIATIONS, breadth, expected);
      return router.next(Float.POSITIVE_INFINITY);
    }

    /**
     * A second cell that is near, and whose residual is at right angles to the first (SOAR, Sun et
     * al. 2023): the queries that miss the home cell then tend to find this one.
     */
    int host(int home) {
      float toHome = router.centreKey(home);
      centres.get(home, homeCentre);
      int host = Buckets.NONE;
      float leastLoss = Float.MAX_VALUE;
      for (int tried = 0; tried < HOSTS && toHome > 0; tried++) {
        int cell = router.next(leastLoss);
        if (cell == Router.NONE) {
          break;
        }
        float along = (toHome + router.centreKey(cell) - distance(homeCentre, cell)) / 2;
        float loss = router.centreKey(cell) + ALIGNMENT_PENALTY * along / toHome * along;
        if (loss < leastLoss) {
          leastLoss = loss;
          host = cell;
        }
      }
      return host;
    }

    private float distance(float[] x, int cell) {
      return Kernels.BEST.squaredDistance(x, centres.memory(), centres.at(cell));
    }
  }
}
