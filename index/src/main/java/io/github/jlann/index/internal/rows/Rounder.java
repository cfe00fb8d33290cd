package io.github.jlann.index.internal.rows;

import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides how far rows can be rounded without drowning what tells them apart. Rows far from the
 * origin, or with one huge column, are kept finer than was asked for. Safe for concurrent use.
 *
 * <p>A small batch says little about the distances in a set, so it is judged together with some
 * earlier rows.
 */
public final class Rounder {
  private static final DistanceKernels KERNELS = DistanceKernels.BEST;

  /** Unit vectors that are this near are parallel, but for rounding. */
  private static final double COSINE_NOISE = 1e-7;

  private static final int ANCHORS = 32;
  private static final int MAX_COMPARED = 8192;
  private static final int REMEMBERED = 32;

  /** Up to this many of the compared rows may be near copies, which need not be told apart. */
  private static final int MAX_COPIES = 10;

  /** One value in this many may be huge. The others must survive beside it. */
  private static final int HUGE_DIVISOR = 64;

  /** The most that a row may move, as a share of the distance to its near rows. */
  private static final double TOLERANCE = 0.08;

  /** The share of the anchors that may move further. */
  private static final double TOLERATED_SHARE = 0.125;

  private final Rounding asked;
  private final boolean rowsEndRounded;
  private final boolean normalises;
  private final ArrayDeque<float[]> earlier = new ArrayDeque<>();

  public Rounder(Rounding asked, Geometry geometry) {
    this(asked, asked != Rounding.LOSSLESS, geometry);
  }

  private Rounder(Rounding asked, boolean rowsEndRounded, Geometry geometry) {
    this.asked = asked;
    this.rowsEndRounded = rowsEndRounded;
    normalises = geometry.normalises();
  }

  /** A rounder that changes nothing, for rows that have been through this rounding already. */
  public static Rounder after(Rounding done) {
    return new Rounder(Rounding.LOSSLESS, done != Rounding.LOSSLESS, Geometry.EUCLIDEAN);
  }

  /** Whether the rows that pass here count as rounded, so that nothing may round them again. */
  public boolean rowsEndRounded() {
    return rowsEndRounded;
  }

  /** The rounding for a batch of rows. {@code rows} may reuse one array. */
  public synchronized Rounding choose(int count, IntFunction<float[]> rows) {
    if (asked == Rounding.LOSSLESS || count == 0) {
      return asked;
    }
    List<float[]> anchors =
        spread(count, ANCHORS).mapToObj(row -> rows.apply(row).clone()).toList();
    int dimension = anchors.getFirst().length;
    earlier.removeIf(row -> row.length != dimension);
    double[][] distances =
        distances(
            anchors, Stream.concat(spread(count, MAX_COMPARED).mapToObj(rows), earlier.stream()));
    remember(anchors);
    if (distances.length == 1) {
      return Rounding.LOSSLESS;
    }
    double[] scales = new double[anchors.size()];
    Arrays.setAll(
        scales, i -> Math.min(nearDistance(distances, i), lengthOfOrdinaryValues(anchors.get(i))));
    Rounding rounding = asked;
    while (rounding != Rounding.LOSSLESS
        && !(rounding.savesRoom(dimension) && isSound(rounding, anchors, scales))) {
      rounding = rounding.finer();
    }
    return rounding;
  }

  private static IntStream spread(int count, int most) {
    int taken = Math.min(count, most);
    return IntStream.range(0, taken).map(i -> (int) ((long) i * count / taken));
  }

  /** For each row, its distance from each anchor. */
  private double[][] distances(List<float[]> anchors, Stream<float[]> rows) {
    List<double[]> points =
        anchors.stream()
            .map(anchor -> IntStream.range(0, anchor.length).mapToDouble(i -> anchor[i]).toArray())
            .toList();
    double[] factors = anchors.stream().mapToDouble(this::factor).toArray();
    FloatRows loaded = FloatRows.allocate(1, anchors.getFirst().length);
    return rows.map(
            row -> {
              loaded.set(0, row, 0);
              double[] distances = new double[points.size()];
              Arrays.setAll(
                  distances,
                  i ->
                      Math.sqrt(
                          normalises
                              ? 2
                                  - 2
                                      * factors[i]
                                      * KERNELS.exactDotWithUnit(points.get(i), loaded.memory(), 0)
                              : KERNELS.exactSquaredDistance(points.get(i), loaded.memory(), 0)));
              return distances;
            })
        .toArray(double[][]::new);
  }

  private void remember(List<float[]> rows) {
    earlier.addAll(rows);
    while (earlier.size() > REMEMBERED) {
      earlier.removeFirst();
    }
  }

  private boolean isSound(Rounding rounding, List<float[]> anchors, double[] scales) {
    int drowned = 0;
    for (int i = 0; i < scales.length; i++) {
      float[] rounded = anchors.get(i).clone();
      rounding.round(rounded);
      drowned += distance(anchors.get(i), rounded) > TOLERANCE * scales[i] ? 1 : 0;
    }
    return drowned <= TOLERATED_SHARE * scales.length;
  }

  private double nearDistance(double[][] toAnchors, int anchor) {
    double[] distances =
        Arrays.stream(toAnchors)
            .mapToDouble(row -> row[anchor])
            .filter(distance -> distance > (normalises ? COSINE_NOISE : 0))
            .sorted()
            .toArray();
    return distances.length == 0
        ? Double.POSITIVE_INFINITY
        : distances[Math.min(distances.length / 3, MAX_COPIES)];
  }

  private double lengthOfOrdinaryValues(float[] row) {
    double[] squares =
        IntStream.range(0, row.length)
            .mapToDouble(i -> (double) row[i] * row[i])
            .filter(square -> square > 0)
            .sorted()
            .toArray();
    int ordinary = squares.length - Math.ceilDiv(squares.length, HUGE_DIVISOR);
    return ordinary == 0
        ? Double.POSITIVE_INFINITY
        : factor(row) * Math.sqrt(Arrays.stream(squares, 0, ordinary).sum());
  }

  private double distance(float[] a, float[] b) {
    double factorA = factor(a);
    double factorB = factor(b);
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      double difference = a[i] * factorA - b[i] * factorB;
      sum += difference * difference;
    }
    return Math.sqrt(sum);
  }

  private double factor(float[] row) {
    return normalises ? 1 / Math.sqrt(KERNELS.squaredNorm(row, 0, row.length)) : 1;
  }
}
