package io.github.jlann.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CompositionTest {
  @ParameterizedTest
  @EnumSource(TransformType.class)
  void anyTwoComposeAndCanBeSaved(TransformType firstType) {
    float[][] rows = Vectors.gaussian(55, 40, 1);
    Transform first = reduce(firstType, 40, 30, Norm.L2);
    float[][] between = first.applyAll(rows);
    for (TransformType type : TransformType.values()) {
      Norm norm = Types.L2_ONLY.contains(type) ? Norm.L2 : Norm.L1;
      Transform second = reduce(type, first.outputDimension(), 9, norm);
      Transform both = Transform.restore(first.andThen(second).save());
      assertThat(both.inputDimension()).isEqualTo(40);
      assertThat(both.norm()).isEqualTo(norm);
      float[][] images = both.applyAll(rows);
      for (int row = 0; row < rows.length; row += 9) {
        assertThat(images[row]).containsExactly(second.apply(between[row]), within(1e-4f));
        assertThat(images[row]).containsExactly(both.apply(rows[row]), within(1e-4f));
      }
    }
  }

  @Test
  void stepsThatDoNotMeetAreRefused() {
    Transform second = Transform.builder(8, 4).build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Transform.builder(20, 9).build().andThen(second))
        .withMessageContaining("gives 9 dimensions, but the second takes 8");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Transform.builder(20, 8).norm(Norm.L1).build().andThen(second))
        .withMessageContaining("only the last");
  }

  private static Transform reduce(TransformType type, int inputs, int outputs, Norm norm) {
    return Transform.builder(inputs, type == TransformType.ROTATION ? inputs : outputs)
        .type(type)
        .norm(norm)
        .build();
  }
}
