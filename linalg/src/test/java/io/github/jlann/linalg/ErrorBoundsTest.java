package io.github.jlann.linalg;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.Transform;
import io.github.jlann.embed.TransformPlanner;
import io.github.jlann.embed.TransformType;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Over seeds, the errors are those that the Javadoc states. */
@Statistical
class ErrorBoundsTest {
  private static final int SEEDS = 80;

  /** Rows that are sampled without replacement do a little better than a Gaussian matrix. */
  private static final double LEAST_RATIO = 0.9;

  @Test
  void theProductMeetsLemmaOneAtThePlannedSize() {
    float[][] a = Plain.gaussian(6, 4000, 1);
    float[][] b = Columns.transpose(a);
    DMatrixRMaj exact = Plain.times(Plain.of(a), Plain.of(b));
    double epsilon = 0.3;
    Transform.Builder planned =
        TransformPlanner.create()
            .points(6 + 6)
            .epsilon(epsilon)
            .inputDimension(4000)
            .plan()
            .toBuilder();
    for (int turn = 0; turn < 10; turn++) {
      DMatrixRMaj sketched = Plain.of(Sketched.product(a, b, planned.seed(seed(turn)).build()));
      assertThat(Math.sqrt(Plain.squaredGap(sketched, exact)))
          .isLessThan(epsilon * Plain.square(Plain.of(a)));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "COMPOSED", "SRHT"})
  void theProductHasItsExpectedError(TransformType type) {
    float[][] a = Plain.gaussian(7, 1000, 1);
    float[][] b = Plain.gaussian(1000, 53, 2);
    DMatrixRMaj exact = Plain.times(Plain.of(a), Plain.of(b));
    double expected =
        (Plain.square(Plain.of(a)) * Plain.square(Plain.of(b)) + Plain.square(exact)) / 32;
    Sample ratios =
        overSeeds(
            type,
            1000,
            32,
            s -> Plain.squaredGap(Plain.of(Sketched.product(a, b, s)), exact) / expected);

    assertThat(ratios).hasMeanBetween(LEAST_RATIO, varianceRatio(type), 0.12);
  }

  /** A few rows decide some of the unknowns, so a plain sample of rows would fail. */
  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "COMPOSED", "SRHT"})
  void leastSquaresHasItsExpectedResidual(TransformType type) {
    int columns = 10;
    float[][] a = Plain.gaussian(1000, columns, 1, j -> Math.pow(10, j - 5));
    for (int j = 0; j < 4; j++) {
      a[j][j] *= 1000;
    }
    float[] b = Plain.gaussian(1, 1000, 2)[0];
    DMatrixRMaj best = new DMatrixRMaj(columns, 1);
    assertThat(CommonOps_DDRM.solve(Plain.of(a), Plain.column(b), best)).isTrue();
    double least = Plain.squaredGap(Plain.times(Plain.of(a), best), Plain.column(b));
    Sample ratios =
        overSeeds(
            type,
            1000,
            50,
            s -> {
              DMatrixRMaj x = Plain.column(Sketched.leastSquares(a, b, s));
              double residual = Plain.squaredGap(Plain.times(Plain.of(a), x), Plain.column(b));
              return (residual / least - 1) / (columns / (50.0 - columns - 1));
            });
    assertThat(ratios).hasMeanBetween(LEAST_RATIO, varianceRatio(type), 0.4);
  }

  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "COMPOSED", "SRHT"})
  void theLowRankErrorIsNearTheLeastPossible(TransformType type) {
    int rank = 5;
    float[][] a = Plain.gaussian(90, 250, 1, j -> j < rank ? 30 : 1);
    double[] values = SingularOps_DDRM.singularValues(Plain.of(a));
    double least = Arrays.stream(values).skip(rank).map(value -> value * value).sum();
    Sample ratios =
        overSeeds(
            type,
            250,
            16,
            s -> Plain.squaredGap(Plain.of(Sketched.lowRank(a, rank, s)), Plain.of(a)) / least);
    assertThat(ratios).hasMeanBetween(1, 1 + varianceRatio(type) * rank / (16 - rank - 1), 0.15);
  }

  /** The composed map samples 4 m coordinates at these sizes. */
  private static double varianceRatio(TransformType type) {
    return type == TransformType.COMPOSED ? 1.25 : 1;
  }

  private static Sample overSeeds(
      TransformType type, int inputs, int outputs, ToDoubleFunction<Transform> error) {
    Transform.Builder builder =
        Transform.builder(inputs, outputs).type(type).precondition(type == TransformType.SRHT);
    return Sample.of(
        IntStream.range(0, SEEDS)
            .mapToDouble(turn -> error.applyAsDouble(builder.seed(seed(turn)).threads(1).build())));
  }
}
