package io.github.jlann.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TransformTest {
  private static float[] ramp(int length, int start) {
    float[] x = new float[length];
    for (int i = 0; i < length; i++) {
      x[i] = (start + i) % 7 - 2.5f;
    }
    return x;
  }

  @Test
  void autoRotatesOnlyWhenNothingIsReduced() {
    assertThat(Transform.builder(100, 99).build().type()).isEqualTo(TransformType.COMPOSED);
    assertThat(Transform.builder(100, 100).build().type()).isEqualTo(TransformType.ROTATION);
    assertThat(Transform.builder(100, 100).norm(Norm.L1).build().type())
        .isEqualTo(TransformType.COMPOSED);
  }

  /** Stored sketches depend on these values: a change here needs a new transform version. */
  @Test
  void outputsArePinned() {
    assertThat(Transform.builder(700, 4).seed(7).build().apply(ramp(700, 0)))
        .containsExactly(new float[] {8.6875f, 3.75f, 4.71875f, -21.78125f}, within(1e-4f));
    assertThat(Transform.builder(100, 4).norm(Norm.L1).seed(7).build().apply(ramp(100, 0)))
        .containsExactly(
            new float[] {-4.730329f, 13.02987f, -2.1381583f, -4.0541825f}, within(1e-4f));
    assertThat(Transform.builder(5, 6).seed(7).build().apply(ramp(5, 0)))
        .containsExactly(
            new float[] {1.5026019f, -1.3258252f, 0.8838835f, -0.79549515f, 2.1213202f, 1.1490484f},
            within(1e-4f));
  }

  @Test
  void threadsDoNotChangeABit() {
    float[][] rows = IntStream.range(0, 500).mapToObj(i -> ramp(300, i)).toArray(float[][]::new);
    assertThat(Transform.builder(300, 40).threads(3).build().applyAll(rows))
        .isDeepEqualTo(Transform.builder(300, 40).threads(1).build().applyAll(rows));
  }

  @Test
  void manyRowsCanGoIntoArraysThatExist() {
    float[][] rows = IntStream.range(0, 60).mapToObj(i -> ramp(30, i)).toArray(float[][]::new);
    Transform transform = Transform.builder(30, 4).build();
    float[][] images = new float[60][4];
    float[] last = images[59];
    transform.applyAll(rows, images);
    assertThat(images).isDeepEqualTo(transform.applyAll(rows));
    assertThat(images[59]).isSameAs(last);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.applyAll(rows, new float[59][4]))
        .withMessage("there are 60 rows, but 59 output arrays");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.applyAll(rows, new float[60][5]))
        .withMessage("output array 0 has dimension 5, but 4 is expected");
  }

  @Test
  void aStreamMayReuseItsArrayAndSpanManyBatches() {
    Transform transform = Transform.builder(8192, 8).threads(2).build();
    float[] shared = new float[8192];
    Iterator<float[]> rows =
        IntStream.range(0, 450)
            .mapToObj(
                i -> {
                  System.arraycopy(ramp(8192, i), 0, shared, 0, 8192);
                  return shared;
                })
            .iterator();
    List<float[]> images = new ArrayList<>();
    transform.applyAll(rows, images::add);
    assertThat(images).hasSize(450);
    for (int i = 0; i < 450; i++) {
      assertThat(images.get(i)).containsExactly(transform.apply(ramp(8192, i)), within(1e-3f));
    }
  }

  @Test
  void badRowsAreNamed() {
    Transform transform = Transform.builder(10, 4).threads(2).build();
    float[][] rows = new float[200][10];
    rows[170] = new float[9];
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.applyAll(rows))
        .withMessage("row 170 has dimension 9, but 10 is expected");
    rows[60][3] = Float.NaN;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.applyAll(rows))
        .withMessageStartingWith("row 60 has NaN at coordinate 3");
    rows[60][3] = Float.NEGATIVE_INFINITY;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.apply(rows[60]))
        .withMessageStartingWith("the vector has -Infinity at coordinate 3");
    Arrays.fill(rows[60], Float.MAX_VALUE);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transform.apply(rows[60]))
        .withMessageContaining("overflows");
    assertThat(transform.apply(rows[0])).containsOnly(0);
  }

  @Test
  void impossibleSettingsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(Transform.builder(0, 4)::build)
        .withMessageContaining("input dimension");
    assertThatIllegalArgumentException()
        .isThrownBy(Transform.builder(20_000, 9000)::build)
        .withMessageContaining("8192");
    assertThatIllegalArgumentException()
        .isThrownBy(Transform.builder(8, 4).type(TransformType.ROTATION)::build)
        .withMessageContaining("cannot reduce");
    assertThatIllegalArgumentException()
        .isThrownBy(Transform.builder(8, 8).type(TransformType.ROTATION).norm(Norm.L1)::build)
        .withMessageContaining("l1");
  }
}
