package io.github.jlann.embed.internal.product;

import static io.github.jlann.kernels.internal.product.ProductKernels.TILE_ROWS;

import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import java.util.Arrays;

/**
 * Finds the rows that may be within each query's limit, at the speed of a matrix product. It never
 * turns away a row whose score in doubles is within the limit, and passes few others. For one
 * thread.
 *
 * <p>A squared distance is at most L if {@code (|q|^2 - L) / 2 - q.r <= -|r|^2 / 2}. So each sum of
 * the product starts at a term of its query, and is compared with a term of its row. In floats, a
 * sum of d products errs by about d 2^-24 of its terms' magnitudes at most (Higham, Accuracy and
 * Stability of Numerical Algorithms, section 3.1). Since {@code 2 |q| |r| <= |q|^2 + |r|^2}, that
 * error too splits into a part for each of the two terms.
 *
 * <p>The error grows with the lengths, so all vectors are first moved by a centre that lies among
 * the rows. A cosine is half a squared distance between unit vectors. A dot product is taken
 * between a unit query and a centred row. A vector that floats cannot handle always passes.
 */
public final class ProductScreen {
  /** What the limits apply to. Less is nearer. */
  public enum Score {
    SQUARED_DISTANCE,
    ONE_MINUS_COSINE,
    MINUS_DOT
  }

  /** Copies a row, by its number. */
  @FunctionalInterface
  public interface Rows {
    void get(int row, float[] out);
  }

  /** The most rows in a block: whole tiles, and no more than a long has bits. */
  public static final int BLOCK_ROWS = 48;

  /** With more queries, reading and centring the rows is already a small part of the time. */
  private static final int MAX_QUERIES = 512;

  /** The packed queries take at most 8 MB. */
  private static final int MAX_QUERY_VALUES = 1 << 21;

  /** Products of vectors whose squared lengths are below this cannot overflow. */
  private static final double MAX_SQUARE = 1e36;

  /** More than a sum of products can lose by underflow. */
  private static final double UNDERFLOW = 1e-37;

  /** More than two unit vectors move by being rounded to floats. */
  private static final double UNIT_ERROR = 0x1p-21;

  private final Score score;
  private final Rows rows;
  private final float[] centre;
  private final double centreLength;

  /** Bounds on the relative error of a sum in floats and in doubles, with room for all the rest. */
  private final double floatError, doubleError;

  private final BlockedProduct negatedQueries;

  /** For each query, its squared length as it was centred or scaled; NaN if it passes every row. */
  private final double[] squares;

  /** For each query under a dot product, the product of its direction with the centre. */
  private final double[] alongCentre;

  private final float[] queryTerms;
  private final float[] rowTerms = new float[BLOCK_ROWS];
  private final float[] vector;
  private final Matrix block;
  private final Matrix sums;
  private final int[] found;
  private final long[] passed;

  /** Starts with no limits. There must be a query and a row. */
  public ProductScreen(Score score, float[][] queries, Rows rows, int rowCount) {
    int dimension = queries[0].length;
    this.score = score;
    this.rows = rows;
    floatError = (dimension + 8) * 0x1p-22;
    doubleError = (dimension + 256) * 0x1p-50;
    vector = new float[dimension];
    centre = medianOfThreeRows(rowCount);
    centreLength = Math.sqrt(squareOf(centre));
    negatedQueries = BlockedProduct.reusable(queries.length, dimension);
    squares = new double[queries.length];
    alongCentre = new double[queries.length];
    queryTerms = new float[negatedQueries.paddedOutputs()];
    Arrays.fill(queryTerms, Float.NEGATIVE_INFINITY);
    block = Matrix.allocate(BLOCK_ROWS, dimension);
    sums = Matrix.allocate(BLOCK_ROWS, queryTerms.length);
    found = new int[queries.length];
    passed = new long[queries.length];
    for (int query = 0; query < queries.length; query++) {
      pack(query, queries[query]);
    }
  }

  /** How many of a batch's queries each screen should take, so that all threads end together. */
  public static int queriesPerScreen(int queries, int dimension, int threads) {
    int most = Math.clamp(MAX_QUERY_VALUES / Math.max(1, dimension), 1, MAX_QUERIES);
    int share = Math.max(1, Math.ceilDiv(queries, threads));
    return Math.ceilDiv(share, Math.ceilDiv(share, most));
  }

  /**
   * How many rows the next block should have. The first ones are short, because a search for the k
   * nearest has no useful limits yet.
   */
  public static int blockRowsAfter(int screened) {
    return Math.clamp(screened, BLOCK_ROWS / 4, BLOCK_ROWS);
  }

  /** From the next block on, rows with a greater score need not pass for this query. */
  public void setLimit(int query, double limit) {
    double term =
        switch (score) {
          case SQUARED_DISTANCE -> distanceTerm(query, limit);
          case ONE_MINUS_COSINE -> {
            double chord = Math.sqrt(2 * Math.max(0, limit + doubleError)) + UNIT_ERROR;
            yield distanceTerm(query, chord * chord);
          }
          case MINUS_DOT -> {
            double scaled = limit / Math.sqrt(squares[query]);
            double centred = scaled + alongCentre[query];
            yield -centred
                - floatError * Math.abs(centred)
                - doubleError * (Math.abs(scaled) + centreLength);
          }
        };
    queryTerms[query] = Double.isNaN(term) ? Float.NEGATIVE_INFINITY : (float) term;
  }

  private double distanceTerm(int query, double limit) {
    return ((1 - floatError) * squares[query] - limit - floatError * Math.abs(limit)) / 2;
  }

  /**
   * Screens up to {@link #BLOCK_ROWS} rows. Bit i of a query's long is set if row {@code
   * numbers[i]} passes. The array is valid until the next call.
   */
  public long[] screen(int[] numbers, int count) {
    for (int i = 0; i < count; i++) {
      rows.get(numbers[i], vector);
      rowTerms[i] = rowTerm(place());
      block.setRow(i, vector);
      sums.setRow(i, queryTerms);
    }
    // A whole tile is quicker than a few single rows, even if some of its sums are not wanted.
    negatedQueries.multiplyAdd(block, Math.ceilDiv(count, TILE_ROWS) * TILE_ROWS, sums);
    Arrays.fill(passed, 0);
    for (int i = 0; i < count; i++) {
      int hits =
          SelectionKernels.BEST.findAtMost(
              sums.values(), sums.at(i), passed.length, rowTerms[i], found);
      for (int hit = 0; hit < hits; hit++) {
        passed[found[hit]] |= 1L << i;
      }
    }
    return passed;
  }

  private float rowTerm(double square) {
    double term =
        score == Score.MINUS_DOT ? floatError * Math.sqrt(square) : (floatError - 1) * square / 2;
    return Double.isNaN(term) ? Float.POSITIVE_INFINITY : (float) (term + UNDERFLOW);
  }

  private void pack(int query, float[] values) {
    System.arraycopy(values, 0, vector, 0, vector.length);
    if (score == Score.MINUS_DOT) {
      squares[query] = normalise();
      for (int i = 0; i < values.length; i++) {
        alongCentre[query] += (double) values[i] * centre[i];
      }
      alongCentre[query] /= Math.sqrt(squares[query]);
    } else {
      squares[query] = place();
    }
    scale(-1);
    negatedQueries.setRow(query, vector);
  }

  /** Centres the vector, and returns its squared length then; or clears it, and returns NaN. */
  private double place() {
    if (score == Score.ONE_MINUS_COSINE && Double.isNaN(normalise())) {
      return Double.NaN;
    }
    float[] values = vector, origin = centre;
    for (int i = 0; i < values.length; i++) {
      values[i] -= origin[i];
    }
    double square = squareOf(values);
    return square < MAX_SQUARE ? square : giveUp();
  }

  /** Scales the vector to unit length, and returns its former squared length; or as above. */
  private double normalise() {
    double square = squareOf(vector);
    float inverse = (float) (1 / Math.sqrt(square));
    if (!(inverse >= Float.MIN_NORMAL && inverse <= Float.MAX_VALUE)) {
      return giveUp();
    }
    scale(inverse);
    return square;
  }

  private double giveUp() {
    Arrays.fill(vector, 0);
    return Double.NaN;
  }

  private void scale(float factor) {
    float[] values = vector;
    for (int i = 0; i < values.length; i++) {
      values[i] *= factor;
    }
  }

  /** Any centre gives right answers. Unlike a mean, this one is not drawn away by one huge row. */
  private float[] medianOfThreeRows(int rowCount) {
    float[][] three = new float[3][];
    for (int i = 0; i < three.length; i++) {
      rows.get((int) ((i + 1L) * rowCount / 4), vector);
      if (score == Score.ONE_MINUS_COSINE) {
        normalise();
      }
      three[i] = vector.clone();
    }
    float[] a = three[0], b = three[1], c = three[2];
    for (int i = 0; i < a.length; i++) {
      a[i] = Math.max(Math.min(a[i], b[i]), Math.min(Math.max(a[i], b[i]), c[i]));
    }
    return a;
  }

  private static double squareOf(float[] values) {
    return DistanceKernels.BEST.squaredNorm(values, 0, values.length);
  }
}
