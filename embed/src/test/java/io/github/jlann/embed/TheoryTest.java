package io.github.jlann.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.internal.transform.TransformSpec;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Over seeds, lengths have the mean and the variance that theory gives for each kind of input. */
@Tag("once")
class TheoryTest {
  private static final int SEEDS = 1200;
  private static final int N = 256;
  private static final int M = 64;

  /** Three and a half standard errors of a variance. */
  private static final double TOLERANCE = 3.5 * Math.sqrt(2.3 / SEEDS);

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
    IntFunction<Transform> second =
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

  private static Transform.Builder builder(TransformType type, int seed) {
    return Transform.builder(N, M).type(type).seed(seed);
  }

  /** By input and then seed: squared l2 norms, or l1 norms. */
  private static double[][] sizes(IntFunction<Transform> transforms) {
    double[][] sizes = new double[INPUTS.length][SEEDS];
    for (int seed = 0; seed < SEEDS; seed++) {
      Transform transform = transforms.apply(seed);
      for (int input = 0; input < INPUTS.length; input++) {
        sizes[input][seed] =
            Vectors.sumOfPowers(
                transform.apply(INPUTS[input]), transform.norm() == Norm.L2 ? 2 : 1);
      }
    }
    return sizes;
  }

  private static void assertMoments(double[] sizes, double variance) {
    double mean = Arrays.stream(sizes).average().orElseThrow();
    // A sparse matrix's l1 norms fall short by up to 3/8 over the entries of a row.
    assertThat(mean).isCloseTo(1, within(3.5 * Math.sqrt(variance / SEEDS) + 0.008));
    assertThat(Arrays.stream(sizes).map(size -> (size - mean) * (size - mean)).sum() / SEEDS)
        .isCloseTo(variance, within(TOLERANCE * variance + 1e-12));
  }

  private static float[] indicator(int from, int to) {
    float[] x = new float[N];
    Arrays.fill(x, from, to, 1);
    return Vectors.unit(x);
  }
}
