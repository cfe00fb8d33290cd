package io.github.jlann.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class SparseInputTest {
  private static final int INPUTS = 700;

  @ParameterizedTest
  @MethodSource("io.github.jlann.embed.Types#reducing")
  void aSparseVectorHasTheImageOfItsDenseForm(TransformType type, Norm norm) {
    assertSameImages(Transform.builder(INPUTS, 40).type(type).norm(norm).build());
  }

  @Test
  void soItHasByColumnsAndThroughACompositionOfThem() {
    Transform bare =
        Transform.builder(INPUTS, 90).type(TransformType.SPARSE).precondition(false).build();
    assertSameImages(bare);
    assertSameImages(bare.andThen(Transform.builder(90, 90).build()));
  }

  /** A matrix that is drawn in order and stored is what earlier releases had at every size. */
  @ParameterizedTest
  @EnumSource(names = {"RADEMACHER", "ACHLIOPTAS"})
  void redrawnColumnsAreThoseOfTheMatrixDrawnInOrder(TransformType type) {
    int inputs = 70_001;
    int outputs = 61;
    int[] indices = {0, 4097, inputs - 1};
    float[] values = {0.3f, -7.1f, 2};
    SeededRandom random = new SeededRandom(5, type + "/1 " + inputs + " " + outputs);
    float sign = (float) (1 / Math.sqrt(outputs));
    float third = (float) (1 / Math.sqrt(outputs) * Math.sqrt(3));
    float[] faces = {third, -third, 0, 0, 0, 0};
    float[] dense = new float[inputs];
    IntStream.range(0, indices.length).forEach(i -> dense[indices[i]] = values[i]);
    float[] expected = new float[outputs];
    for (int row = 0; row < outputs; row++) {
      for (float value : dense) {
        float entry =
            type == TransformType.ACHLIOPTAS
                ? faces[random.nextInt(6)]
                : random.nextLong() < 0 ? -sign : sign;
        expected[row] = value == 0 ? expected[row] : Math.fma(value, entry, expected[row]);
      }
    }
    Transform transform = Transform.builder(inputs, outputs).type(type).seed(5).build();
    assertThat(transform.applySparse(indices, values)).isEqualTo(expected);
    assertThat(transform.apply(dense)).isEqualTo(expected);
  }

  @Test
  void aMatrixOfSignsForTheLongestRowsIsNeverStored() {
    int inputs = 1 << 20;
    Transform transform = Transform.builder(inputs, 512).type(TransformType.RADEMACHER).build();
    float[] image = transform.applySparse(new int[] {inputs - 1}, new float[] {3});
    assertThat(Vectors.length(image, Norm.L2)).isCloseTo(3, within(1e-5));
    float[] dense = new float[inputs];
    dense[inputs - 1] = 3;
    assertThat(transform.applyAll(new float[][] {dense})[0]).isEqualTo(image);
    dense[9] = Float.NaN;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.apply(dense))
        .withMessageContaining("NaN");
  }

  @Test
  void aPlanGoesByTheNonzeros() {
    TransformPlanner planner =
        TransformPlanner.create().inputDimension(1 << 20).outputDimension(512);
    TransformPlan few = planner.nonzeros(50).plan();
    assertThat(few.type()).contains(TransformType.RADEMACHER);
    // With q = 1 / 1,024, the ratio is 1 + 1,021 / 100, and (1 - q)^512 is 0.606.
    assertThat(few.toString()).contains("11.21 times", "61% of the columns");
    assertThat(planner.nonzeros(100_000).plan().type())
        .get()
        .isNotEqualTo(TransformType.RADEMACHER);
    TransformPlan l1 = planner.nonzeros(50).outputDimension(128).norm(Norm.L1).plan();
    assertThat(l1.type()).get().isNotEqualTo(TransformType.GAUSSIAN);
    assertThat(l1.toString()).contains("holds a matrix of 512 MiB");
  }

  private static void assertSameImages(Transform transform) {
    int[][] indices = {{699, 0, 300, 0}, {}, {5}};
    float[][] values = {{1.5f, -2, 0.25f, 0.5f}, {}, {3}};
    float[][] images = transform.applyAllSparse(indices, values);
    for (int row = 0; row < indices.length; row++) {
      float[] dense = new float[INPUTS];
      for (int i = 0; i < indices[row].length; i++) {
        dense[indices[row][i]] += values[row][i];
      }
      assertThat(images[row]).containsExactly(transform.apply(dense), within(1e-6f));
      assertThat(transform.applySparse(indices[row], values[row])).isEqualTo(images[row]);
    }
  }

  @Test
  void badVectorsAreNamed() {
    Transform transform = Transform.builder(10, 4).build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.applySparse(new int[] {10}, new float[1]))
        .withMessage("the vector has index 10, outside 0 to 9");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.applySparse(new int[2], new float[1]))
        .withMessage("the vector has 2 indices, but 1 values");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> transform.applyAllSparse(new int[][] {{}, {7}}, new float[][] {{}, {Float.NaN}}))
        .withMessageStartingWith("row 1 has NaN at coordinate 7");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.applyAllSparse(new int[2][0], new float[1][0]))
        .withMessageContaining("indices for 2 rows");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.applySparse(new int[2], new float[] {3e38f, 3e38f}))
        .withMessageContaining("overflows");
    assertThat(transform.applySparse(new int[0], new float[0])).containsOnly(0);
  }
}
