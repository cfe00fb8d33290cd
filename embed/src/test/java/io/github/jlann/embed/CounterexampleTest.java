package io.github.jlann.embed;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Bamberger and Krahmer, section 6. The points are the indicators of subspaces of the indices, with
 * every pattern of signs, so that one pattern undoes D whatever the seed.
 */
@Statistical
class CounterexampleTest {
  private static final int N = 1024;
  private static final int RANK = 3;
  private static final int PATTERNS = 1 << (1 << RANK);

  @Test
  void inL2SomeIndicatorVanishesUnderRhdButNoneUnderTheComposedMap() {
    Sample annihilated = new Sample();
    for (int turn = 0; turn < 200; turn++) {
      long seed = seed(turn);
      int[] basis = subspaceMissedBy(new SeededRandom(seed, "srht/1 1024 64").sample(64, N));
      annihilated.add(
          lengths(transform(TransformType.SRHT, 64, Norm.L2, seed), basis).getMin() < 1e-6 ? 1 : 0);
      if (turn < 5) {
        assertKept(transform(TransformType.COMPOSED, 64, Norm.L2, seed), basis, 0.55);
        assertKept(transform(TransformType.COMPOSED, 512, Norm.L2, seed), basis, 0.2);
      }
    }
    // One sample in sixteen holds row 0, which lies in every dual.
    assertThat(annihilated).reaches(0.9);
  }

  @Test
  void inL1NoScaleOfRhdFitsEvenWithEveryRowButTheComposedMapHolds() {
    int[] basis = {1, 2, 4};
    float[] oneHot = new float[N];
    oneHot[0] = 1;
    for (int turn = 0; turn < 3; turn++) {
      long seed = seed(turn);
      Transform all = transform(TransformType.SRHT, N, Norm.L2, seed);
      double ofOneHot = Vectors.length(all.apply(oneHot), Norm.L1);
      assertThat(lengths(all, basis, Norm.L1).getMin() / ofOneHot)
          .isCloseTo(1 / Math.sqrt(1 << RANK), within(1e-5));

      Transform composed = transform(TransformType.COMPOSED, 512, Norm.L1, seed);
      assertKept(composed, basis, 0.2);
      assertThat(Vectors.length(composed.apply(oneHot), Norm.L1)).isCloseTo(1, within(0.2));
    }
  }

  /** A basis of a subspace whose dual holds none of the rows, if a greedy search finds one. */
  private static int[] subspaceMissedBy(int[] rows) {
    int[] basis = new int[RANK];
    int[] left = rows;
    for (int i = 0; i < RANK; i++) {
      int[] before = left;
      int[] spanned = span(basis);
      basis[i] =
          IntStream.range(1, N)
              .filter(v -> IntStream.of(spanned).noneMatch(member -> member == v))
              .boxed()
              .min(Comparator.comparingInt(v -> atRightAngles(before, v).length))
              .orElseThrow();
      left = atRightAngles(before, basis[i]);
    }
    return basis;
  }

  private static int[] atRightAngles(int[] rows, int v) {
    int[] kept = new int[rows.length];
    int count = 0;
    for (int row : rows) {
      kept[count] = row;
      count += 1 - Integer.bitCount(row & v) % 2;
    }
    return Arrays.copyOf(kept, count);
  }

  private static int[] span(int[] basis) {
    int[] members = new int[1 << RANK];
    for (int i = 1; i < members.length; i++) {
      members[i] = members[i & (i - 1)] ^ basis[Integer.numberOfTrailingZeros(i)];
    }
    return members;
  }

  private static Transform transform(TransformType type, int rows, Norm norm, long seed) {
    return Transform.builder(N, rows).type(type).norm(norm).seed(seed).build();
  }

  private static void assertKept(Transform transform, int[] basis, double error) {
    DoubleSummaryStatistics lengths = lengths(transform, basis);
    assertThat(lengths.getMin()).isGreaterThan(1 - error);
    assertThat(lengths.getMax()).isLessThan(1 + error);
  }

  private static DoubleSummaryStatistics lengths(Transform transform, int[] basis) {
    return lengths(transform, basis, transform.norm());
  }

  /** Of the images of the unit indicator under every pattern of signs. */
  private static DoubleSummaryStatistics lengths(Transform transform, int[] basis, Norm norm) {
    int[] members = span(basis);
    DoubleSummaryStatistics lengths = new DoubleSummaryStatistics();
    for (int pattern = 0; pattern < PATTERNS; pattern++) {
      float[] signs = new float[members.length];
      for (int i = 0; i < signs.length; i++) {
        signs[i] = 1 - 2 * ((pattern >> i) & 1);
      }
      lengths.accept(Vectors.length(transform.applySparse(members, Vectors.unit(signs)), norm));
    }
    return lengths;
  }
}
