package io.github.jlann.kernels.internal.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SelectionTest {
  /** Of both signs and very different sizes, with ties. */
  private static float[] values(long seed, int length) {
    Random random = new Random(seed);
    int levels = 1 + random.nextInt(2 * length);
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] =
          Math.scalb((float) (random.nextInt(levels) - levels / 3), 20 * random.nextInt(3) - 20);
    }
    return values;
  }

  @Property(tries = 100, seed = "1")
  void theKthLeastIsThatOfASort(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 200) int length) {
    float[] sorted = values(seed, length);
    float[] padded = Arrays.copyOf(sorted, length + 5);
    Arrays.fill(padded, length, padded.length, Float.POSITIVE_INFINITY);
    Arrays.sort(sorted);
    int k = 1 + Math.floorMod(seed, length);
    assertThat(Thresholds.kthLeast(padded, length, k)).isEqualTo(sorted[k - 1]);
    assertThat(Thresholds.kthLeast(padded, padded.length, k)).isEqualTo(sorted[k - 1]);
    float threshold = Thresholds.between(padded, padded.length, k, 2 * k);
    assertThat(threshold).isGreaterThanOrEqualTo(sorted[k - 1]).isFinite();
    if (2 * k < length && sorted[k - 1] < sorted[2 * k]) {
      assertThat(threshold).isLessThan(sorted[2 * k]);
    }
  }

  @Property(tries = 25, seed = "1")
  void rankingIsAStableSort(@ForAll long seed, @ForAll @IntRange(min = 1, max = 1100) int length) {
    float[] values = values(seed, length);
    int[] order = new int[length];
    FloatSorter sorter = new FloatSorter();
    sorter.rank(values(seed + 1, length), length, order);
    sorter.rank(values, length, order);
    assertThat(order)
        .isEqualTo(
            IntStream.range(0, length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> values[i]))
                .mapToInt(i -> i)
                .toArray());
  }
}
