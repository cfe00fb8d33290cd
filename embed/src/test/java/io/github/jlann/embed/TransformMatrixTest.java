package io.github.jlann.embed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every path of every transform equals its explicit matrix. */
class TransformMatrixTest {
  @ParameterizedTest
  @CsvSource({"1,1", "2,1", "3,2", "7,9", "65,17", "256,64", "300,129", "513,200"})
  void composedAtAwkwardSizes(int inputs, int outputs) {
    for (Norm norm : Norm.values()) {
      checkComposed(inputs, outputs, norm, 7);
    }
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,32", "3,3", "7,7", "64,64", "65,65", "100,128", "255,255", "384,384"})
  void rotationAtAwkwardSizes(int inputs, int outputs) {
    assertAllPathsEqual(
        Transform.builder(inputs, outputs).seed(7).threads(2).build(),
        ExplicitMatrices.rotation(inputs, outputs, 7));
  }

  @Property(tries = 25, seed = "1")
  void composedAtAnySize(
      @ForAll @IntRange(min = 1, max = 130) int inputs,
      @ForAll @IntRange(min = 1, max = 70) int outputs,
      @ForAll Norm norm,
      @ForAll long seed) {
    checkComposed(inputs, outputs, norm, seed);
  }

  private static void checkComposed(int inputs, int outputs, Norm norm, long seed) {
    Transform transform =
        Transform.builder(inputs, outputs)
            .type(TransformType.COMPOSED)
            .norm(norm)
            .seed(seed)
            .threads(2)
            .build();
    assertAllPathsEqual(transform, ExplicitMatrices.composed(inputs, outputs, norm, seed));
  }

  private static void assertAllPathsEqual(Transform transform, double[][] matrix) {
    Random random = new Random(1);
    float[][] rows = new float[59][transform.inputDimension()];
    for (float[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) random.nextGaussian();
      }
    }
    float[][] bulk = transform.applyAll(rows);
    List<float[]> streamed = new ArrayList<>();
    transform.applyAll(Arrays.asList(rows).iterator(), streamed::add);
    assertThat(streamed).hasSize(rows.length);
    for (int row = 0; row < rows.length; row++) {
      for (float[] image : List.of(transform.apply(rows[row]), bulk[row], streamed.get(row))) {
        assertThat(worstError(matrix, rows[row], image))
            .isLessThan(2e-6 * Math.sqrt(rows[row].length) + 2e-6);
      }
    }
  }

  private static double worstError(double[][] matrix, float[] x, float[] image) {
    double worst = 0;
    for (int i = 0; i < matrix.length; i++) {
      double expected = 0;
      for (int j = 0; j < x.length; j++) {
        expected += matrix[i][j] * x[j];
      }
      worst = Math.max(worst, Math.abs(expected - image[i]));
    }
    return worst;
  }
}
