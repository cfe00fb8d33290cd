package io.github.jlann.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.Transform;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;

class SketchedTest {
  /** A rotation loses nothing, so every answer must be the exact one. */
  @Property(tries = 25, seed = "1")
  void underARotationTheAnswersAreExact(
      @ForAll @IntRange(min = 1, max = 60) int rows,
      @ForAll @IntRange(min = 1, max = 60) int columns,
      @ForAll long seed) {
    float[][] a = Plain.gaussian(rows, columns, seed);
    float[][] b = Plain.gaussian(columns, 110, seed + 1);
    Transform rotation = Transform.builder(columns, columns + 3).threads(2).build();
    DMatrixRMaj exact = Plain.times(Plain.of(a), Plain.of(b));
    assertThat(Plain.squaredGap(Plain.of(Sketched.product(a, b, rotation)), exact))
        .isLessThan(1e-11 * Plain.square(exact));

    int rank = (Math.min(rows, columns) + 1) / 2;
    LowRank found = Sketched.lowRank(a, rank, rotation);
    assertOrthonormal(found);
    double[] values = SingularOps_DDRM.singularValues(Plain.of(a));
    assertThat(Plain.of(found.singularValues()).data)
        .containsExactly(Arrays.copyOf(values, rank), within(1e-4));
    assertThat(Plain.squaredGap(Plain.of(found), Plain.of(a)))
        .isCloseTo(Arrays.stream(values).skip(rank).map(v -> v * v).sum(), within(1e-2));
  }

  @Test
  void aSystemWithASolutionIsSolvedWhateverItsUnits() {
    float[][] a = Plain.gaussian(500, 3, 1, j -> Math.pow(1e9, j - 1));
    float[] b = new float[500];
    for (int i = 0; i < b.length; i++) {
      b[i] = 2e9f * a[i][0] - a[i][1] + 3e-9f * a[i][2];
    }
    float[] x = Sketched.leastSquares(a, b, Transform.builder(500, 12).build());
    assertThat(new float[] {x[0] / 2e9f, -x[1], x[2] / 3e-9f})
        .containsExactly(new float[] {1, 1, 1}, within(1e-4f));
  }

  @Test
  void columnsThatDependOnOthersShareTheirWeight() {
    float[][] a = new float[4000][];
    float[] b = new float[a.length];
    for (int i = 0; i < a.length; i++) {
      a[i] = new float[] {0, 1, i % 2, 1 - i % 2}; // An intercept, and both levels of a factor.
      b[i] = i % 2 == 0 ? 1 : 3;
    }
    float[] x = Sketched.leastSquares(a, b, Transform.builder(a.length, 400).build());
    assertThat(x).containsExactly(new float[] {0, 1, 2, 0}, within(0.15f));
    assertThat(x[1] + x[2]).isCloseTo(3, within(1e-4f));
    assertThat(x[1] + x[3]).isCloseTo(1, within(1e-4f));
  }

  @Test
  void aMatrixOfLowerRankIsRecovered() {
    Transform sketch = Transform.builder(40, 8).build();
    float[][] a = new float[30][40];
    for (int filled = 0; filled < 3; filled++) {
      LowRank found = Sketched.lowRank(a, 4, sketch);
      assertOrthonormal(found);
      assertThat(Plain.squaredGap(Plain.of(found), Plain.of(a))).isLessThan(1e-9);
      a[7 * filled] = Plain.gaussian(1, 40, filled)[0];
    }
    assertThat(Sketched.leastSquares(new float[40][2], new float[40], sketch)).containsOnly(0);
  }

  @Test
  void badInputIsNamed() {
    Transform sketch = Transform.builder(5, 3).build();
    float[][] square = Plain.gaussian(5, 5, 1);
    float[][] bad = Plain.gaussian(5, 2, 1);
    assertRefused(() -> Sketched.product(bad, bad, sketch), "A has 2 columns, but B has 5 rows");
    assertRefused(() -> Sketched.lowRank(bad, 1, sketch), "the transform has 5 inputs");
    assertRefused(() -> Sketched.lowRank(square, 4, sketch), "from 1 to 3");
    assertRefused(() -> Sketched.lowRank(new float[0][], 1, sketch), "A is empty");
    assertRefused(
        () -> Sketched.leastSquares(square, square[0], sketch), "more outputs than the 5");
    assertRefused(() -> Sketched.leastSquares(bad, bad[0], sketch), "vector b has dimension 2");
    assertRefused(
        () -> Sketched.product(square, square, Transform.builder(5, 3).norm(Norm.L1).build()),
        "l2");
    bad[3][1] = Float.NaN;
    assertRefused(() -> Sketched.product(square, bad, sketch), "B's row 3 has NaN at coordinate 1");
    bad[2] = new float[1];
    assertRefused(() -> Sketched.product(square, bad, sketch), "B's row 2 has dimension 1");
    float[][] huge = Plain.gaussian(5, 5, 1, unused -> 1e30);
    assertRefused(() -> Sketched.product(huge, huge, sketch), "overflows");
  }

  private static void assertOrthonormal(LowRank found) {
    DMatrixRMaj u = Plain.of(found.u());
    DMatrixRMaj v = Plain.of(found.vTransposed());
    DMatrixRMaj identity = CommonOps_DDRM.identity(v.numRows);
    assertThat(Plain.squaredGap(CommonOps_DDRM.multTransA(u, u, null), identity)).isLessThan(1e-9);
    assertThat(Plain.squaredGap(CommonOps_DDRM.multTransB(v, v, null), identity)).isLessThan(1e-9);
  }

  private static void assertRefused(ThrowingCallable call, String cause) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(cause);
  }
}
