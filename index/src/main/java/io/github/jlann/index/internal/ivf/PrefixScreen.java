package io.github.jlann.index.internal.ivf;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;

import io.github.jlann.index.internal.quantization.SignCodes;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.util.Binomial;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rules out most blocks of a far cell by the first signs of their codes. For one thread.
 *
 * <p>If a point lies within R of the query q, its residual lies within R of q - c, so the angle t
 * between those two has sin t &le; R / |q - c|. Their sketches differ in each sign with probability
 * t / pi (Charikar, STOC 2002), and those of unrelated vectors in half. So a binomial tail gives
 * the most differing signs that such a point can be expected to have.
 */
public final class PrefixScreen {
  /** Stands for all blocks, where the screen would pass too many to be worth its time. */
  public static final int ALL = -1;

  /** Values of sin^2 t are rounded up to a whole number of these steps in 1. */
  private static final int STEPS = 64;

  /** A prefix is long enough if it passes only about one unrelated code in a thousand. */
  private static final double MIN_DEVIATIONS = 3;

  private static final int MIN_WORDS = 2, MAX_WORDS = 6;

  /** The rounding of q - c must be small beside its length, or it would decide the signs. */
  private static final float MAX_ROUNDING_SHARE = 1e-3f;

  /**
   * Room for the signs that are compared and for the centroid's values, and how many may differ.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Rule(int[] words, float[] centroid, int differing) {
    static final Rule NONE = new Rule(new int[0], new float[0], 0);
  }

  private final CellTable cells;
  private final SignCodes format;
  private final int maxWords;
  private final float[] sums = new float[2];

  /** For each power of a half that has been asked for as a miss probability, a rule a step. */
  private final Map<Integer, @Nullable Rule[]> rulesByExponent = new HashMap<>();

  private @Nullable Rule[] rules = {};
  private double missProbability;

  private PrefixScreen(CellTable cells, SignCodes format, int maxWords) {
    this.cells = cells;
    this.format = format;
    this.maxWords = maxWords;
  }

  /** Null unless the codes are signs for distances, and long enough for a prefix to save time. */
  public static @Nullable PrefixScreen of(CellTable cells) {
    if (cells.format() instanceof SignCodes signs && signs.geometry().hasDistanceKeys()) {
      int maxWords = Math.min(MAX_WORDS, signs.transform().outputs() / Integer.SIZE / 2);
      return maxWords >= MIN_WORDS ? new PrefixScreen(cells, signs, maxWords) : null;
    }
    return null;
  }

  /** From now on, it loses a point within the limit with at most this probability. */
  public void losingAtMost(double probability) {
    int exponent = Math.getExponent(probability);
    missProbability = Math.scalb(1.0, exponent);
    rules = rulesByExponent.computeIfAbsent(exponent, absent -> new Rule[STEPS]);
  }

  /**
   * Lists the blocks of a cell's primary entries that may hold a key within the limit, and counts
   * them; or returns {@link #ALL}.
   *
   * @param centroidKey the key of the cell's centroid, or less
   */
  public int findBlocks(Probe probe, int cell, float centroidKey, float limit, int[] blocks) {
    CellShape shape = cells.shape(cell);
    float rounding = 10 * probe.roundingDeviation(shape, centroidKey);
    float squaredSine = (limit + rounding) / centroidKey;
    if (!(squaredSine >= 0 && squaredSine < 1 && rounding < MAX_ROUNDING_SHARE * centroidKey)) {
      return ALL;
    }
    Rule rule = ruleFor((int) (squaredSine * STEPS));
    if (rule.words().length == 0) {
      return ALL;
    }
    findSigns(probe, cell, rule);
    long at = shape.firstBlock() * format.blockBytes();
    int count = 0;
    for (int block = 0; block < Math.ceilDiv(shape.primaries(), BLOCK); block++) {
      long first = at + block * format.blockBytes();
      blocks[count] = block;
      boolean near =
          format.byteColumns()
              ? SignCodeKernels.BEST.anyPrefixNearInBytes(
                  cells.codes(), first, rule.words(), rule.differing())
              : SignCodeKernels.BEST.anyPrefixNear(
                  cells.codes(), first, rule.words(), rule.differing());
      count += near ? 1 : 0;
    }
    return count;
  }

  /** Writes the first signs of q - c. */
  private void findSigns(Probe probe, int cell, Rule rule) {
    CellShape shape = cells.shape(cell);
    if (cells.centroidsAreSketches() && probe.readsBytesOf(shape)) {
      long at = (long) cell * probe.sketch().length;
      DistanceKernels.BEST.widenBytes(
          cells.centroidBytes(), at, shape.centroidStep(), 0, rule.centroid());
    } else {
      cells.centroidSketches().get(cell, rule.centroid());
    }
    SignCodeKernels.BEST.signs(probe.sketch(), rule.centroid(), rule.words(), sums);
  }

  private Rule ruleFor(int step) {
    Rule rule = rules[step];
    if (rule == null) {
      rule = shortestRule(StrictMath.asin(Math.sqrt((step + 1.0) / STEPS)) / Math.PI);
      rules[step] = rule;
    }
    return rule;
  }

  private Rule shortestRule(double flip) {
    for (int words = MIN_WORDS; words <= maxWords; words++) {
      int signs = words * Integer.SIZE;
      int differing = Binomial.limitFor(Binomial.terms(signs, flip), missProbability);
      if (2 * differing <= signs - MIN_DEVIATIONS * Math.sqrt(signs)) {
        return new Rule(new int[words], new float[signs], differing);
      }
    }
    return Rule.NONE;
  }
}
