package io.github.jlann.embed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.internal.transform.TransformSpec;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * Stored sketches depend on these outputs, so a change to them needs a new name for the transform.
 * The hashes cover every bit, and the build checks them at each register width and without SIMD.
 */
class GoldenOutputsTest {
  @ParameterizedTest
  @CsvFileSource(resources = "golden-outputs.csv")
  void everyPathHasThePinnedBits(
      TransformType type, Norm norm, int inputs, int outputs, float first, int hash, int ofIndex) {
    float[] x = input(inputs);
    Transform transform = Transform.builder(inputs, outputs).type(type).norm(norm).seed(7).build();
    float[] image = transform.apply(x);
    assertThat(image[0]).isEqualTo(first);
    assertThat(Arrays.hashCode(image)).isEqualTo(hash);
    assertThat(transform.applyAll(new float[][] {x, x, x, x, x, x})[5]).isEqualTo(image);

    var block = new TransformSpec(type, inputs, outputs, norm, 7).create().newBlock(1);
    block.load(0, x);
    block.finish(1).getRow(0, image);
    assertThat(Arrays.hashCode(image)).isEqualTo(ofIndex);
  }

  static float[] input(int length) {
    float[] x = new float[length];
    for (int i = 0; i < length; i++) {
      x[i] = (i * 37 % 101 - 40) / 7f;
    }
    return x;
  }
}
