package io.github.jlann.embed;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.testing.Statistical;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each transform works up to its limits, and says what they are. */
class RegimeTest {
  @ParameterizedTest
  @CsvSource({
    "SRHT,512",
    "FOURIER,512",
    "FJLT,512",
    "BCH,1024",
    "LEAN_WALSH,512",
    "SPARSE,512",
    "GAUSSIAN,8",
    "RADEMACHER,8",
    "ACHLIOPTAS,8",
    "ORTHOGONAL,8"
  })
  @Statistical
  void theLongestInputIsTaken(TransformType type, int outputs) {
    float[] x = Vectors.unit(GoldenOutputsTest.input(1 << 20));
    float[] image = Transform.builder(x.length, outputs).type(type).seed(seed(1)).build().apply(x);
    // A length's standard deviation is about 1 / sqrt(2 m), and up to a quarter more for some
    // types.
    double tolerance = 5 / Math.sqrt(2 * outputs);
    assertThat(Vectors.length(image, Norm.L2))
        .isBetween(Math.max(0.1, 1 - tolerance), 1 + tolerance);
  }

  @ParameterizedTest
  @CsvSource({
    "BCH,100000,1025,at most 1024",
    "GAUSSIAN,1048576,257,at most 256",
    "ORTHOGONAL,1048576,182,at most 181",
    "ORTHOGONAL,1024,40000,at most 32768",
    "FJLT,1048576,400000,2^26 entries",
    "SRHT,1048577,8,input dimension"
  })
  void moreIsRefusedWithTheLimit(TransformType type, int inputs, int outputs, String limit) {
    assertThatIllegalArgumentException()
        .isThrownBy(Transform.builder(inputs, outputs).type(type)::build)
        .withMessageContaining(limit);
  }

  @Test
  void l1IsRefusedWhereItFails() {
    for (TransformType type : Types.L2_ONLY) {
      assertRefused(type, builder -> builder.norm(Norm.L1), type + " cannot embed into l1");
    }
    assertRefused(
        TransformType.SPARSE, builder -> builder.norm(Norm.L1).precondition(false), "too short");
  }

  @Test
  void aSettingIsNeverIgnored() {
    assertRefused(TransformType.SRHT, builder -> builder.density(0.5), "take a density, not srht");
    assertRefused(TransformType.AUTO, builder -> builder.seedSize(8), "takes a seed size");
    assertRefused(TransformType.BCH, builder -> builder.precondition(true), "takes none");
    assertRefused(TransformType.LEAN_WALSH, builder -> builder.seedSize(6), "4, 8, 16, 32 or 64");
    for (double density : new double[] {0, -1, 1.5, Double.NaN}) {
      assertRefused(TransformType.FJLT, builder -> builder.density(density), "density must be");
    }
  }

  @ParameterizedTest
  @MethodSource("io.github.jlann.embed.Types#reducing")
  void aValueThatIsNotFiniteIsFound(TransformType type, Norm norm) {
    assertFindsEveryInfinity(Transform.builder(70, 3).type(type).norm(norm).build());
  }

  @Test
  void evenInAnEmptyColumn() {
    assertFindsEveryInfinity(
        Transform.builder(70, 3)
            .type(TransformType.SPARSE)
            .precondition(false)
            .density(0.01)
            .build());
  }

  private static void assertFindsEveryInfinity(Transform transform) {
    for (int i = 0; i < transform.inputDimension(); i++) {
      float[][] rows = new float[1][transform.inputDimension()];
      rows[0][i] = Float.POSITIVE_INFINITY;
      assertThatIllegalArgumentException()
          .isThrownBy(() -> transform.applyAll(rows))
          .withMessageStartingWith("row 0 has Infinity at coordinate " + i);
    }
  }

  private static void assertRefused(
      TransformType type, UnaryOperator<Transform.Builder> settings, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> settings.apply(Transform.builder(64, 64).type(type)).build())
        .withMessageContaining(cause);
  }
}
