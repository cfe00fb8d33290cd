package io.github.jlann.embed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.internal.product.ProductScreen;
import io.github.jlann.embed.internal.product.ProductScreen.Score;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ProductScreenTest {
  private static final int ROWS = ProductScreen.BLOCK_ROWS;

  /** Each query's limit is the score of one row, so a bound that is too tight loses that row. */
  @Property(tries = 90, seed = "3", edgeCases = EdgeCasesMode.NONE)
  void passesTheRowsWithinTheLimitAndFewOthers(
      @ForAll long seed,
      @ForAll Score score,
      @ForAll @IntRange(min = 8, max = 300) int dimension,
      @ForAll @IntRange(min = -12, max = 12) int exponent,
      @ForAll boolean farFromTheOrigin) {
    Random random = new Random(seed);
    float[][] rows = new float[ROWS][dimension];
    float[][] queries = new float[ROWS][dimension];
    for (int i = 0; i < 2 * ROWS * dimension; i++) {
      double value = (farFromTheOrigin ? 1000 : 0) + random.nextGaussian();
      (i % 2 == 0 ? rows : queries)[i / 2 % ROWS][i / 2 / ROWS] =
          (float) (value * Math.pow(10, exponent));
    }
    ProductScreen screen =
        new ProductScreen(
            score, queries, (row, out) -> System.arraycopy(rows[row], 0, out, 0, dimension), ROWS);
    long[] within = new long[ROWS];
    for (int q = 0; q < ROWS; q++) {
      double limit = scoreOf(score, queries[q], rows[q]);
      screen.setLimit(q, limit);
      for (int row = 0; row < ROWS; row++) {
        within[q] |= scoreOf(score, queries[q], rows[row]) <= limit ? 1L << row : 0;
      }
    }

    long[] passed = screen.screen(IntStream.range(0, ROWS).toArray(), ROWS);

    assertThat(IntStream.range(0, ROWS).mapToLong(q -> within[q] & ~passed[q])).containsOnly(0L);
    assertThat(IntStream.range(0, ROWS).map(q -> Long.bitCount(passed[q] & ~within[q])).sum())
        .isLessThan(ROWS);
  }

  private static double scoreOf(Score score, float[] a, float[] b) {
    double squares = 0, dot = 0, ofA = 0, ofB = 0;
    for (int i = 0; i < a.length; i++) {
      squares += ((double) a[i] - b[i]) * ((double) a[i] - b[i]);
      dot += (double) a[i] * b[i];
      ofA += (double) a[i] * a[i];
      ofB += (double) b[i] * b[i];
    }
    return switch (score) {
      case SQUARED_DISTANCE -> squares;
      case ONE_MINUS_COSINE -> 1 - dot / Math.sqrt(ofA * ofB);
      case MINUS_DOT -> -dot;
    };
  }
}
