package io.github.jlann.eval.internal.distortion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PairSampleTest {
  @ParameterizedTest
  @EnumSource(Norm.class)
  void ratiosAreThoseOfThePairsThatDiffer(Norm norm) {
    float[][] rows = {{0, 0, 0}, {0, 0, 0}, {3, 4, 0}, {3, 4, 12}};
    PairSample sample = PairSample.of(rows, 1);
    Distortion measured = sample.measure(TransformType.COMPOSED, norm, 1, 2).getFirst();
    double[] expected =
        DoubleStream.of(
                imageLength(measured, norm, 3, 4, 0) / 5,
                imageLength(measured, norm, 3, 4, 12) / 13,
                imageLength(measured, norm, 0, 0, 12) / 12)
            .sorted()
            .toArray();
    assertThat(sample.pairs()).isEqualTo(5);
    assertThat(measured.ratio(0)).isCloseTo(expected[0], within(1e-6));
    assertThat(measured.ratio(1)).isCloseTo(expected[2], within(1e-6));
    assertThat(measured.error(1))
        .isCloseTo(Math.max(1 - expected[0], expected[2] - 1), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3})
  void rowsThatAreAllEqualAreRefused(int count) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PairSample.of(new float[count][4], 1))
        .withMessageContaining("two rows that differ");
  }

  private static double imageLength(Distortion measured, Norm norm, float... x) {
    float[] y = measured.transform().apply(x);
    return norm == Norm.L2 ? Math.hypot(y[0], y[1]) : Math.abs(y[0]) + Math.abs(y[1]);
  }
}
