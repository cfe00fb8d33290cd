package io.github.jlann.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.Transform;
import io.github.jlann.embed.TransformPlanner;
import io.github.jlann.embed.TransformType;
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
class ErrorBoundsTest {
  private static final int SEEDS = 60;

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
    for (int seed = 0; seed < 10; seed++) {
      DMatrixRMaj sketched = Plain.of(Sketched.product(a, b, planned.seed(seed).build()));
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
    double mean =
        overSeeds(
            type, 1000, 32, s -> Plain.squaredGap(Plain.of(Sketched.product(a, b, s)), exact));
    assertThat(mean / expected).isBetween(0.88, 1.1 * varianceRatio(type));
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
    double mean =
        overSeeds(
            type,
            1000,
            50,
            s -> {
              DMatrixRMaj x = Plain.column(Sketched.leastSquares(a, b, s));
              return Plain.squaredGap(Plain.times(Plain.of(a), x), Plain.column(b));
            });
    assertThat((mean / least - 1) / (columns / (50.0 - columns - 1)))
        .isBetween(0.75, 1.25 * varianceRatio(type));
  }

  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "COMPOSED", "SRHT"})
  void theLowRankErrorIsNearTheLeastPossible(TransformType type) {
    int rank = 5;
    float[][] a = Plain.gaussian(90, 250, 1, j -> j < rank ? 30 : 1);
    double[] values = SingularOps_DDRM.singularValues(Plain.of(a));
    double least = Arrays.stream(values).skip(rank).map(value -> value * value).sum();
    double mean =
        overSeeds(
            type,
            250,
            16,
            s -> Plain.squaredGap(Plain.of(Sketched.lowRank(a, rank, s)), Plain.of(a)));
    assertThat(mean / least).isBetween(1.0, 1 + varianceRatio(type) * rank / (16 - rank - 1));
  }

  /** The composed map samples 4 m coordinates at these sizes. */
  private static double varianceRatio(TransformType type) {
    return type == TransformType.COMPOSED ? 1.25 : 1;
  }

  private static double overSeeds(
      TransformType type, int inputs, int outputs, ToDoubleFunction<Transform> error) {
    Transform.Builder builder =
        Transform.builder(inputs, outputs).type(type).precondition(type == TransformType.SRHT);
    return IntStream.range(0, SEEDS)
        .mapToDouble(seed -> error.applyAsDouble(builder.seed(seed).threads(1).build()))
        .average()
        .orElseThrow();
  }
}
