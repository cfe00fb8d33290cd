package io.github.jlann.embed;

import static io.github.jlann.embed.TransformType.BCH;
import static io.github.jlann.embed.TransformType.FJLT;
import static io.github.jlann.embed.TransformType.FOURIER;
import static io.github.jlann.embed.TransformType.LEAN_WALSH;
import static io.github.jlann.embed.TransformType.RADEMACHER;
import static io.github.jlann.embed.TransformType.SPARSE;
import static io.github.jlann.embed.TransformType.SRHT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every path of the staged transforms equals the explicit matrices of their formulas. {@link
 * GoldenOutputsTest} holds the other register widths to the same bits.
 */
class FormulaTest {
  @ParameterizedTest
  @MethodSource("io.github.jlann.embed.Types#staged")
  void defaultsAtAwkwardSizes(TransformType type, Norm norm) {
    for (int[] size : new int[][] {{1, 1}, {3, 2}, {7, 9}, {30, 30}, {65, 16}, {600, 13}}) {
      assertDefaults(type, size[0], size[1], norm, 7);
    }
  }

  @Property(tries = 60, seed = "1")
  void defaultsAtAnySize(
      @ForAll TransformType type,
      @ForAll @IntRange(min = 1, max = 200) int inputs,
      @ForAll @IntRange(min = 1, max = 150) int outputs,
      @ForAll long seed) {
    TransformType staged = type.compareTo(SRHT) < 0 ? LEAN_WALSH : type;
    assertDefaults(staged, inputs, staged == BCH ? 1 + outputs % 16 : outputs, Norm.L2, seed);
  }

  /** The formula takes its rows from the full matrices; these sizes have many blocks and strips. */
  @ParameterizedTest
  @CsvSource({"1025,1", "5000,40", "16384,64", "9000,300", "2048,2048"})
  void trimmedTransformsEqualTheFullOnes(int inputs, int outputs) {
    assertDefaults(SRHT, inputs, outputs, Norm.L2, 3);
    assertDefaults(FOURIER, inputs, outputs, Norm.L2, 3);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 8, 16, 32, 64})
  void leanWalshWithEachSeed(int size) {
    assertAllPathsEqual(
        builder(LEAN_WALSH, 4000, 20).seedSize(size).precondition(false).build(),
        formula(LEAN_WALSH, 4000, 20).leanWalsh(size));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.05, 0.5, 1})
  void sparseMatricesAtEachDensity(double density) {
    assertAllPathsEqual(
        builder(SPARSE, 300, 37).density(density).precondition(false).build(),
        formula(SPARSE, 300, 37).sparse(density, false));
    assertAllPathsEqual(
        builder(FJLT, 300, 37).density(density).build(), formula(FJLT, 300, 37).fjlt(density));
  }

  @Test
  void thePreconditionerSpreadsOverAllThatFollowsIt() {
    assertAllPathsEqual(
        builder(SRHT, 100, 200).precondition(true).build(),
        formula(SRHT, 100, 200).precondition(200).srht());
    assertAllPathsEqual(
        builder(RADEMACHER, 10, 20).precondition(true).build(),
        formula(RADEMACHER, 10, 20).precondition(1).rademacher());
  }

  private static Transform.Builder builder(TransformType type, int inputs, int outputs) {
    return Transform.builder(inputs, outputs).type(type).seed(5);
  }

  private static Formula formula(TransformType type, int inputs, int outputs) {
    return new Formula(type, inputs, outputs, Norm.L2, 5);
  }

  private static void assertDefaults(
      TransformType type, int inputs, int outputs, Norm norm, long seed) {
    assertAllPathsEqual(
        builder(type, inputs, outputs).norm(norm).seed(seed).build(),
        Formula.of(type, inputs, outputs, norm, seed));
  }

  private static void assertAllPathsEqual(Transform transform, Formula formula) {
    float[][] rows = Vectors.gaussian(7, transform.inputDimension(), 1);
    Arrays.setAll(rows, i -> Vectors.unit(rows[i]));
    int[] everyIndex = IntStream.range(0, transform.inputDimension()).toArray();
    float[][] bulk = transform.applyAll(rows);
    for (int row = 0; row < rows.length; row++) {
      float[] image = bulk[row];
      double[] expected = formula.apply(rows[row]);
      assertThat(image).hasSameSizeAs(expected);
      assertThat(
              IntStream.range(0, image.length).mapToDouble(i -> Math.abs(image[i] - expected[i])))
          .as("%s", transform)
          .allMatch(error -> error < 3e-5 / Math.sqrt(image.length));
      assertThat(transform.apply(rows[row])).isEqualTo(image);
      assertThat(transform.applySparse(everyIndex, rows[row])).isEqualTo(image);
    }
  }
}
