package io.github.jlann.query.internal.pairs;

import static io.github.jlann.query.internal.pairs.Signatures.BITS;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.query.internal.rerank.ExactScorer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the quickest {@link Hashing}, or none if a matrix product over all pairs is quicker. It
 * goes by the distances within a sample of the rows, and never sees a signature. So a poor estimate
 * costs time, but no pair.
 */
final class PairPlanner {
  // Nanoseconds on one core of a Zen 5, from profiles. Only their ratios matter.

  /** A multiply-add in a matrix product, and drawing one entry of the projection. */
  private static final double MULTIPLY = 0.013, DRAW = 25;

  /** Packing one signature, and filing one row in one table. */
  private static final double PACK = 600, FILE = 35;

  /** Comparing two signatures; and a pair in the product, apart from its multiplications. */
  private static final double COMPARE = 0.25, SCREEN = 0.2;

  /** Finding the first table of a pair whose signatures pass. */
  private static final double FIRST_TABLE = 60;

  /** An exact distance, and each of its dimensions. */
  private static final double EXACT = 100, EXACT_VALUE = 0.5;

  private static final int MAX_KEY_BITS = 64;
  private static final int MAX_SAMPLE_VALUES = 1 << 24;

  /** With a narrower width, even a pair on the radius differs in a third of its bits. */
  private static final double MIN_WIDTH_IN_RADII = 2.5;

  /** Widths are tried in steps of this ratio, or in this many steps if that is fewer. */
  private static final double WIDTH_STEP = 1.12, MAX_WIDTHS = 100;

  /** Squared distances are binned by their exponent and three more bits. */
  private static final int BIN_SHIFT = 49;

  /** About so many of all pairs lie at a distance. */
  private record Bin(double distance, double pairs) {}

  private final RawRows rows;
  private final Geometry geometry;
  private final int rowCount;
  private final int dimension;
  private final double pairs;
  private final double radius;
  private final double miss;
  private final List<Bin> bins = new ArrayList<>();

  private double leastCost;
  private double bestWidth = Double.NaN;
  private int bestKeyBits;

  /**
   * A planner for one search.
   *
   * @param pairs how many there are at any distance
   * @param radius as a Euclidean distance, between unit vectors under the cosine
   */
  PairPlanner(RawRows rows, Geometry geometry, double pairs, double radius, double miss) {
    this.rows = rows;
    this.geometry = geometry;
    rowCount = rows.count();
    dimension = rows.dimension();
    this.pairs = pairs;
    this.radius = radius;
    this.miss = miss;
    leastCost = pairs * (SCREEN + MULTIPLY * dimension);
  }

  /** {@code linking} says that only the components are wanted. */
  @Nullable Hashing plan(boolean linking, long seed) {
    if (leastCost <= signatureCost()) {
      return null;
    }
    sample(new SeededRandom(seed, "pair sample"));
    if (bins.getLast().distance() <= radius) {
      return null;
    }
    if (linking) {
      discountCrowds();
    }
    double nearest =
        bins.stream().mapToDouble(Bin::distance).filter(d -> d > radius).min().orElseThrow();
    // The sample does not show the very nearest pairs, so narrow widths are tried as well.
    double least = Math.max(MIN_WIDTH_IN_RADII * radius, nearest / 1024);
    double most = 4 * bins.getLast().distance();
    double step = Math.max(WIDTH_STEP, Math.pow(most / least, 1 / MAX_WIDTHS));
    for (double width = least; width < most; width *= step) {
      tryWidth(width);
    }
    return Double.isNaN(bestWidth)
        ? null
        : Hashing.losingAtMost(miss, flipOnRadius(bestWidth), bestWidth, bestKeyBits);
  }

  /** Crowds are set aside, so only the pairs of smaller groups cost anything. */
  private void discountCrowds() {
    double within =
        bins.stream().filter(bin -> bin.distance() <= radius).mapToDouble(Bin::pairs).sum();
    double share = Math.min(1, Buckets.MIN_CROWD / 2.0 * rowCount / within);
    bins.replaceAll(
        bin -> bin.distance() <= radius ? new Bin(bin.distance(), share * bin.pairs()) : bin);
  }

  private double signatureCost() {
    return DRAW * BITS * dimension + rowCount * (PACK + MULTIPLY * BITS * dimension);
  }

  private double flipOnRadius(double width) {
    return Signatures.flipBound(radius / width, dimension);
  }

  /** About two pairs for each row, so that what the sample overlooks costs no more than a table. */
  private void sample(SeededRandom random) {
    int size =
        (int) Math.min(2 * Math.sqrt(rowCount), Math.min(rowCount, MAX_SAMPLE_VALUES / dimension));
    int[] chosen = random.sample(size, rowCount);
    FloatRows sample = FloatRows.allocate(size, dimension);
    ExactScorer scorer = new ExactScorer(geometry, sample);
    float[] values = new float[dimension];
    int[] counts = new int[1 << (Long.SIZE - 1 - BIN_SHIFT)];
    for (int i = 0; i < size; i++) {
      rows.get(chosen[i], values);
      sample.set(i, values, 0);
      scorer.setQuery(values);
      for (int j = 0; j < i; j++) {
        double square = scorer.score(j) * (geometry.normalises() ? 2 : 1);
        counts[(int) (Double.doubleToLongBits(Math.abs(square)) >>> BIN_SHIFT)]++;
      }
    }
    double weight = pairs / (size * (size - 1.0) / 2);
    for (int bin = 0; bin < counts.length; bin++) {
      if (counts[bin] > 0) {
        double middle = Double.longBitsToDouble((2L * bin + 1) << (BIN_SHIFT - 1));
        bins.add(new Bin(bin == 0 ? 0 : Math.sqrt(middle), weight * counts[bin]));
      }
    }
  }

  private void tryWidth(double width) {
    double flip = flipOnRadius(width);
    double deviations = Math.sqrt(-2 * Math.log(miss));
    double deviation = Math.sqrt(flip * (1 - flip) / BITS);
    double limit = flip + deviations * (deviation + 1.0 / BITS);
    double fixedCost = signatureCost();
    // For each length of key, what one table costs in comparisons.
    double[] comparing = new double[MAX_KEY_BITS + 1];
    for (Bin bin : bins) {
      double binFlip = Signatures.flipEstimate(bin.distance() / width);
      // The logistic curve stands in for the normal distribution.
      double passing = 1 / (1 + Math.exp(1.7 * (binFlip - limit) / deviation));
      if (bin.distance() > radius) {
        fixedCost += bin.pairs() * passing * (EXACT + EXACT_VALUE * dimension);
      }
      double cost = bin.pairs() * (COMPARE + passing * FIRST_TABLE);
      for (int keyBits = 0; keyBits <= MAX_KEY_BITS; keyBits++, cost *= 1 - binFlip) {
        comparing[keyBits] += cost;
      }
    }
    // The pairs that all tables lose are mostly those with rather many differing bits.
    double unlucky = Math.min(1, flip + deviations / 4 * (deviation + 1.0 / BITS));
    for (int keyBits = 0; keyBits <= MAX_KEY_BITS; keyBits++) {
      double tables =
          Math.max(1, Math.ceil(Math.log(miss) / Math.log1p(-Math.pow(1 - unlucky, keyBits))));
      double cost = fixedCost + tables * (FILE * rowCount + comparing[keyBits]);
      if (cost < leastCost && tables <= Hashing.MAX_TABLES / 4.0) {
        leastCost = cost;
        bestWidth = width;
        bestKeyBits = keyBits;
      }
    }
  }
}
