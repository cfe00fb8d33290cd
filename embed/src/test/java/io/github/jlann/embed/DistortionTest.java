package io.github.jlann.embed;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Over seeds, lengths come out as theory says, on sparse inputs too. */
@Statistical
class DistortionTest {
  private static final int SEEDS = 2500;

  @ParameterizedTest
  @ValueSource(ints = {1, 32, 1024})
  void squaredLengthHasThePredictedVariance(int support) {
    double[] squares = overSeeds(Norm.L2, support);
    // To first order; a sparse input varies a little less.
    double variance = 2.0 / 32 + 2.0 / 128 - 2.0 / 1024;
    assertThat(Sample.of(Arrays.stream(squares))).hasMean(1, 0.03);
    assertThat(Sample.of(Arrays.stream(squares).map(x -> (x - 1) * (x - 1) / variance)))
        .hasMeanBetween(0.92, 1.02, 0.2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 1024})
  void l1NormEstimatesEuclideanLength(int support) {
    // The mean of a length lies a little below the root of the mean of its square.
    assertThat(Sample.of(Arrays.stream(overSeeds(Norm.L1, support))))
        .hasMeanBetween(0.996, 1, 0.015);
  }

  @ParameterizedTest
  @ValueSource(ints = {257, 384, 511, 512})
  void rotationSpreadsAnyOneCoordinate(int dimension) {
    Transform rotation = Transform.builder(dimension, dimension).seed(seed(1)).build();
    for (int hot = 0; hot < dimension; hot += 16) {
      float[] x = new float[dimension];
      x[hot] = 1;
      float[] image = rotation.apply(x);
      assertThat(measure(image, Norm.L2)).isCloseTo(1, within(1e-5));
      assertThat(measure(image, Norm.L1))
          .isCloseTo(Math.sqrt(2 * dimension / Math.PI), withinPercentage(8));
    }
  }

  /** The input is the unit indicator of a subspace, which a single H D keeps sparse. */
  private static double[] overSeeds(Norm norm, int support) {
    float[] x = new float[1024];
    Arrays.fill(x, 0, support, (float) (1 / Math.sqrt(support)));
    return IntStream.range(0, SEEDS)
        .mapToDouble(
            turn ->
                measure(
                    Transform.builder(1024, 32).norm(norm).seed(seed(turn)).build().apply(x), norm))
        .toArray();
  }

  private static double measure(float[] image, Norm norm) {
    double sum = 0;
    for (double value : image) {
      sum += norm == Norm.L2 ? value * value : Math.abs(value);
    }
    return sum;
  }
}
