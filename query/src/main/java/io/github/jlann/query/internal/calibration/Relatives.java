package io.github.jlann.query.internal.calibration;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.product.ProductKernels;
import io.github.jlann.kernels.internal.selection.SortKeys;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.search.Queries;
import io.github.jlann.query.internal.state.Excluded;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.QueryVector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Turns held-out rows into fair queries. A row's copies, and the other chunks of its document, are
 * far easier to find than anything that a new query has near it, so they are hidden from it. They
 * are recognised in two ways:
 *
 * <ul>
 *   <li>Overlapping chunks were added beside each other. Where many rows have such a twin, a window
 *       of rows around each is hidden (h-block cross-validation; Burman, Chow and Nolan, 1994).
 *       Rows that are merely sorted by topic keep their neighbours, as a new query of that topic
 *       has them.
 *   <li>In any order, they stand apart: the distances of its nearest rows jump after the last.
 * </ul>
 */
final class Relatives {
  private static final int MAX_WINDOW = 128;

  /** A window reaches at most over this fraction of the rows, on each side. */
  private static final int WINDOW_DIVISOR = 64;

  /**
   * A twin lies in the window, at under this share of the squared distance to the nearest row
   * outside it. The window is hidden if the second share of the rows have one. That share is 0.87
   * among overlapping chunks of Perl's manual, and 0.22 among the JDK's classes in the order of
   * their names.
   */
  private static final double TWIN_RATIO = 0.6, TWIN_SHARE = 0.4;

  /** The nearest rows that are looked at. More copies than this get a cell of their own. */
  private static final int NEAREST = 96;

  /** The last of them only show how distances usually grow. */
  private static final int TAIL = 24;

  /** Relatives are so near that a low effort finds them. */
  private static final Goal SEARCH = new Goal.Given(new Plan.Cells(2));

  /**
   * Where rows are spread smoothly, i log(d[i + 1] / d[i]) is exponential with one mean at every
   * rank i (the basis of Hill's estimator). A jump is this many times that mean.
   */
  private static final double JUMP = 12;

  /** A jump also multiplies the squared distance by at least this. */
  private static final double MIN_RATIO = 1.25;

  /** This many rows are tried first. The others are searched only if some share has relatives. */
  private static final int PILOT = 64;

  private static final double COMMON_SHARE = 0.25;

  private final Segment segment;
  private final Frame frame;
  private final Bench bench;
  private int window;
  private final Map<Integer, Excluded> hidden = new HashMap<>();

  private Relatives(Bench bench, Frame frame) {
    segment = bench.segment();
    this.frame = frame;
    this.bench = bench;
  }

  /** These rows as queries that find neither themselves nor their relatives. */
  static Queries hiddenFrom(int[] rows, Bench bench) {
    Segment.Sketched sketched = bench.segment().sketched();
    if (sketched == null) {
      return Queries.ofRows(bench.leaf(), rows, 0);
    }
    Relatives relatives = new Relatives(bench, sketched.frame());
    int pilot = Math.min(PILOT, rows.length);
    relatives.chooseWindow(Arrays.copyOf(rows, pilot));
    relatives.find(Arrays.copyOf(rows, pilot));
    if (relatives.hidden.size() >= COMMON_SHARE * pilot) {
      relatives.find(Arrays.copyOfRange(rows, pilot, rows.length));
    } else {
      relatives.hidden.clear();
    }
    return new Queries(
        rows.length,
        i -> QueryVector.ofRow(bench.segment().raw(), rows[i], relatives.hiddenFrom(rows[i])));
  }

  private Excluded hiddenFrom(int row) {
    Excluded found = hidden.get(row);
    return found == null ? Excluded.around(row, window) : found;
  }

  private void chooseWindow(int[] pilot) {
    int reach = Math.min(MAX_WINDOW, segment.raw().count() / WINDOW_DIVISOR);
    Hits[] nearest = bench.search(Queries.ofRows(bench.leaf(), pilot, 0), NEAREST, SEARCH);
    int twins = 0;
    for (int i = 0; i < pilot.length; i++) {
      long[] sorted = byDistance(pilot[i], nearest[i]);
      int outside = 0;
      while (outside < sorted.length
          && Math.abs(SortKeys.id(sorted[outside]) - pilot[i]) <= reach) {
        outside++;
      }
      boolean hasTwin =
          outside == sorted.length
              || SortKeys.value(sorted[0]) < TWIN_RATIO * SortKeys.value(sorted[outside]);
      twins += hasTwin ? 1 : 0;
    }
    window = twins >= TWIN_SHARE * pilot.length ? reach : 0;
  }

  private void find(int[] rows) {
    Hits[] nearest = bench.search(Queries.ofRows(bench.leaf(), rows, window), NEAREST, SEARCH);
    for (int i = 0; i < rows.length; i++) {
      long[] sorted = byDistance(rows[i], nearest[i]);
      int count = countBeforeJump(Arrays.stream(sorted).mapToDouble(SortKeys::value).toArray());
      if (count > 0) {
        hidden.put(
            rows[i],
            Excluded.around(rows[i], window)
                .and(Arrays.stream(sorted, 0, count).mapToInt(SortKeys::id).toArray()));
      }
    }
  }

  /** Copies are near in space under every metric, so squared Euclidean distances are used. */
  private long[] byDistance(int row, Hits nearest) {
    float[] point = new float[segment.raw().dimension()];
    float[] other = new float[point.length];
    frame.read(segment.raw(), row, point);
    long[] keys = new long[nearest.size()];
    for (int rank = 0; rank < keys.length; rank++) {
      frame.read(segment.raw(), nearest.docs()[rank], other);
      ProductKernels.BEST.addScaled(other, 0, -1, point, 0, other, 0, other.length);
      keys[rank] =
          SortKeys.of(
              (float) DistanceKernels.BEST.squaredNorm(other, 0, other.length),
              nearest.docs()[rank]);
    }
    Arrays.sort(keys);
    return keys;
  }

  /** How many of these rising squared distances come before the last jump; 0 without one. */
  static int countBeforeJump(double[] squares) {
    double laterSteps = 0;
    for (int rank = squares.length - 1; rank > 0 && squares[rank] > 0; rank--) {
      int later = squares.length - 1 - rank;
      double ratio = squares[rank] / squares[rank - 1];
      double step = rank * StrictMath.log(ratio);
      if (squares[rank - 1] == 0
          || (later >= TAIL && ratio >= MIN_RATIO && step > JUMP * laterSteps / later)) {
        return rank;
      }
      laterSteps += step;
    }
    return 0;
  }
}
