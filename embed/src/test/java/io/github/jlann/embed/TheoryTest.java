package io.github.jlann.embed;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Over seeds, lengths have the mean and the variance that theory gives for each kind of input. */
@Statistical
class TheoryTest {
  private static final int SEEDS = 1200;
  private static final int N = 256;
  private static final int M = 64;
  private static final double ROUNDING = 1e-6;

  /** A dense vector, a one-hot one, and the indicator of a subspace. */
  private static final float[][] INPUTS = {
    Vectors.unit(Vectors.gaussian(1, N, 1)[0]), indicator(5, 6), indicator(0, 16)
  };

  @ParameterizedTest
  @MethodSource("io.github.jlann.embed.Types#reducing")
  void everyTypeMatches(TransformType type, Norm norm) {
    double[][] sizes = sizes(seed -> builder(type, seed).norm(norm).build());
    double modelled = new TransformSpec(type, N, M, norm, 0).extraVariance();
    for (int input = 0; input < INPUTS.length; input++) {
      if (norm == Norm.L2) {
        assertMoments(sizes[input], variance(type, Vectors.sumOfPowers(INPUTS[input], 4)));
      } else {
        assertMoments(sizes[input], (Math.PI / 2 - 1) / M + modelled / 4);
      }
    }
    if (norm == Norm.L2) {
      assertThat(2.0 / M + modelled).isCloseTo(variance(type, 0), within(0.03 * 2 / M));
    }
  }

  @Test
  void withoutThePreconditionerLargeCoordinatesCostAccuracy() {
    double q = 1 / Math.sqrt(N);
    double[][] sizes =
        sizes(seed -> builder(TransformType.SPARSE, seed).precondition(false).build());
    for (int input = 0; input < INPUTS.length; input++) {
      assertMoments(sizes[input], (2 + (1 / q - 3) * Vectors.sumOfPowers(INPUTS[input], 4)) / M);
    }
    sizes = sizes(seed -> builder(TransformType.LEAN_WALSH, seed).precondition(false).build());
    assertMoments(sizes[0], variance(TransformType.LEAN_WALSH, 0));
  }

  @Test
  void stepsWithOneSeedAreIndependent() {
    LongFunction<Transform> second =
        seed -> Transform.builder(M, M / 2).type(TransformType.ACHLIOPTAS).seed(seed).build();
    for (double[] sizes :
        sizes(
            seed -> builder(TransformType.ACHLIOPTAS, seed).build().andThen(second.apply(seed)))) {
      assertMoments(sizes, (1 + 2.0 / M) * (1 + 4.0 / M) - 1);
    }
  }

  /** Of the squared length of a unit vector whose fourth powers have this sum. */
  private static double variance(TransformType type, double fourth) {
    double unsampled = (N - M) / (N - 1.0);
    double q = 49.0 / N;
    return switch (type) {
      case GAUSSIAN, ACHLIOPTAS -> 2.0 / M;
      case RADEMACHER -> (2 - 2 * fourth) / M;
      case ORTHOGONAL -> 2.0 * (N - M) / (M * (N + 2));
      case SRHT -> (2 - 2 * fourth) / M * unsampled;
      case FOURIER -> (2 - 1.5 * fourth) / M * unsampled;
      case FJLT -> (2 + (3 / q - 3) * (3 - 2 * fourth) / N) / M;
      case SPARSE -> (2 + (1 / q - 3) * 3 / N) / M;
      case BCH -> 2.0 / M - 2.0 / (M * M);
      case LEAN_WALSH -> (2.0 / 144 - 2.0 / N) + (2.0 / M - 2.0 / 256);
      case AUTO, COMPOSED, ROTATION -> 2.0 / M;
    };
  }

  private static Transform.Builder builder(TransformType type, long seed) {
    return Transform.builder(N, M).type(type).seed(seed);
  }

  /** By input and then seed: squared l2 norms, or l1 norms. */
  private static double[][] sizes(LongFunction<Transform> transforms) {
    double[][] sizes = new double[INPUTS.length][SEEDS];
    for (int turn = 0; turn < SEEDS; turn++) {
      Transform transform = transforms.apply(seed(turn));
      for (int input = 0; input < INPUTS.length; input++) {
        sizes[input][turn] =
            Vectors.sumOfPowers(
                transform.apply(INPUTS[input]), transform.norm() == Norm.L2 ? 2 : 1);
      }
    }
    return sizes;
  }

  private static void assertMoments(double[] sizes, double variance) {
    Sample sample = Sample.of(Arrays.stream(sizes));
    // A sparse matrix's l1 norms fall short by up to 3/8 over the entries of a row.
    assertThat(sample).hasMeanBetween(1 - 0.008, 1 + ROUNDING, 0.08);
    // Several formulas leave out small terms, and the model for l1 norms errs on the high side.
    assertThat(Sample.of(Arrays.stream(sizes).map(size -> Math.pow(size - sample.mean(), 2))))
        .hasMeanBetween(
            0.9 * variance - ROUNDING, 1.03 * variance + ROUNDING, variance / 3 + ROUNDING);
  }

  private static float[] indicator(int from, int to) {
    float[] x = new float[N];
    Arrays.fill(x, from, to, 1);
    return Vectors.unit(x);
  }
}
