package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.testing.Distances;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Rows that are turned away by a sum in floats are never among the nearest in doubles. */
class ScreeningTest {
  enum Values {
    UNSIGNED_BYTES,
    SIGNED_BYTES,
    FLOATS
  }

  /** What is added to a row to make the query. The smallest is lost when bytes are shifted. */
  private static final double[] NOISES = {0, 1e-30, 1e-6, 0.3, 50, 1e18, 1e30};

  @Property(tries = 300, seed = "17")
  void aFilteredScanFindsWhatDoublesFind(
      @ForAll long seed,
      @ForAll Values values,
      @ForAll Metric metric,
      @ForAll @IntRange(min = 1, max = 1300) int dimension,
      @ForAll @IntRange(min = 1, max = 40) int k,
      @ForAll @IntRange(min = 1, max = 5) int stride) {
    Random random = new Random(seed);
    float[][] rows = nearCopies(random, values, dimension);
    int[] passing = IntStream.range(0, rows.length).filter(row -> row % stride == 0).toArray();
    try (VectorIndex index = VectorIndex.builder().metric(metric).build(rows)) {
      for (double noise : NOISES) {
        float[] query = rows[random.nextInt(rows.length)].clone();
        for (int i = 0; i < dimension; i++) {
          query[i] += (float) (noise * random.nextGaussian());
        }
        query[0] += query[0] == 0 ? 1e-30f : 0; // A cosine needs a length.
        // A search for every row turns none away, and so sums each in doubles.
        RowFilter filter = RowFilter.of(passing);
        int[] all = index.search(query, rows.length, Accuracy.exact(), filter).rows();
        int[] found = index.search(query, k, Accuracy.exact(), filter).rows();
        assertThat(found).containsExactly(Arrays.copyOf(all, k));
        if (metric == Metric.EUCLIDEAN) {
          double[] expected =
              Arrays.stream(passing)
                  .mapToDouble(row -> Distances.squared(query, rows[row]))
                  .sorted()
                  .toArray();
          assertThat(Distances.squared(query, rows[found[k - 1]]))
              .isLessThanOrEqualTo(expected[k - 1] * (1 + 1e-12));
        }
      }
    }
  }

  /** Rows that differ in a few values anywhere, so that many nearly tie and no prefix tells. */
  private static float[][] nearCopies(Random random, Values values, int dimension) {
    int least = values == Values.SIGNED_BYTES ? -128 : 0;
    float[] common = new float[dimension];
    for (int i = 0; i < dimension; i++) {
      int whole = least + random.nextInt(2) * 250;
      common[i] = (float) whole + (values == Values.FLOATS ? random.nextFloat() : 0);
    }
    common[0]++; // A cosine needs a length.
    float[][] rows = new float[300][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = common.clone();
      for (int changes = random.nextInt(5); changes > 0; changes--) {
        rows[row][random.nextInt(dimension)]++;
      }
    }
    return rows;
  }
}
