package io.github.jlann.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
