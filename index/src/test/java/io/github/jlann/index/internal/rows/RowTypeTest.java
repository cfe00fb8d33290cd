package io.github.jlann.index.internal.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RowTypeTest {
  private static final Workers WORKERS = new Workers(2);

  private static RawRows stored(float[][] rows, Rounding asked) {
    return CheckedRows.copyOf(rows, Geometry.EUCLIDEAN, asked, WORKERS, NativeMemory::allocate)
        .rows();
  }

  private static float[][] read(RawRows stored) {
    float[][] rows = new float[stored.count()][stored.dimension()];
    for (int row = 0; row < rows.length; row++) {
      stored.get(row, rows[row]);
    }
    return rows;
  }

  private static float[][] rows(
      int count, int dimension, long seed, DoubleUnaryOperator ofGaussian) {
    Random random = new Random(seed);
    float[][] rows = new float[count][dimension];
    for (float[] row : rows) {
      for (int i = 0; i < dimension; i++) {
        row[i] = (float) ofGaussian.applyAsDouble(random.nextGaussian());
      }
    }
    return rows;
  }

  private static void assertStoredAs(RowType type, float[][] rows) {
    RawRows stored = stored(rows, Rounding.LOSSLESS);
    assertThat(stored.type()).isEqualTo(type);
    assertThat(Arrays.deepEquals(read(stored), rows)).isTrue();
  }

  @Test
  void takesTheNarrowestTypeThatReturnsEveryBit() {
    float[][] unsigned = rows(50, 37, 1, x -> Math.clamp(Math.round(128 + 90 * x), 0, 255));
    assertStoredAs(RowType.UINT8, unsigned);
    assertStoredAs(RowType.INT8, rows(50, 37, 1, x -> Math.clamp(Math.round(90 * x), -128, 127)));
    assertStoredAs(
        RowType.FLOAT16,
        rows(
            50, 37, 1, x -> Float.float16ToFloat(Float.floatToFloat16((float) (x * x * x / 999)))));
    assertStoredAs(
        RowType.BFLOAT16,
        rows(
            50,
            37,
            1,
            x -> Float.intBitsToFloat(Float.floatToIntBits((float) (1e9 * x)) & 0xffff0000)));
    for (float value : new float[] {256, -1, -0f, 0.5f}) {
      unsigned[49][36] = value;
      assertStoredAs(RowType.FLOAT16, unsigned);
    }
    for (float value : new float[] {0.1f, 0x1.8p23f + 1, Float.MIN_VALUE}) {
      unsigned[49][36] = value;
      assertStoredAs(RowType.FLOAT32, unsigned);
    }
  }

  @Property(tries = 300, seed = "1")
  void roundsWithinHalfAStepAndOnlyOnce(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 70) int dimension,
      @ForAll @IntRange(min = -149, max = 125) int exponent,
      @ForAll boolean signed) {
    float[] row = rows(1, dimension, seed, x -> Math.scalb(signed ? x : Math.abs(x), exponent))[0];
    double largest =
        IntStream.range(0, dimension).mapToDouble(i -> Math.abs(row[i])).max().orElseThrow();
    for (Rounding rounding : List.of(Rounding.FLOAT16, Rounding.INT8)) {
      float[] rounded = row.clone();
      rounding.round(rounded);
      double tolerance =
          largest * (rounding == Rounding.FLOAT16 ? 0x1p-11 : signed ? 0.76 / 127 : 0.51 / 255);
      for (int i = 0; i < dimension; i++) {
        assertThat(Math.abs((double) rounded[i] - row[i])).isLessThanOrEqualTo(tolerance);
      }
      float[] again = rounded.clone();
      rounding.round(again);
      assertThat(Arrays.mismatch(again, rounded)).isEqualTo(-1);
      RowType type = rounding == Rounding.INT8 ? RowType.SCALED_INT8 : RowType.SCALED_FLOAT16;
      MemorySegment memory = NativeMemory.allocate(type.rowBytes(dimension));
      if (type.encode(rounded, memory)) {
        type.decode(memory, 0, again);
        assertThat(Arrays.mismatch(again, rounded)).isEqualTo(-1);
      } else {
        assertThat(Math.abs(exponent)).isGreaterThan(90);
      }
    }
  }

  @Test
  void aRowThatIsRoundedIntoAnotherScaleStillFits() {
    float[] row = {Math.nextDown(0x1p-8f), 1e-6f};
    Rounding.FLOAT16.round(row);
    assertThat(RowType.SCALED_FLOAT16.holds(row)).isTrue();
  }

  @Test
  void scalesValuesBeyondTheRangeOfFloat16() {
    for (double size : new double[] {1e-12, 1e12}) {
      float[][] rows = rows(100, 40, 1, x -> size * x);
      RawRows stored = stored(rows, Rounding.FLOAT16);
      assertThat(stored.sizeInBytes()).isEqualTo(100 * (4 + 2 * 40));
      assertThat(read(stored)[7]).containsExactly(rows[7], within((float) (size / 300)));
    }
  }

  @Test
  void storesRowsWithoutASoundScaleApart() {
    float[][] rows = rows(100, 40, 1, x -> x);
    rows[3] = rows(1, 40, 2, x -> 1e-41 * x)[0];
    rows[99] = rows(1, 40, 3, x -> 1e-42 * x)[0];
    RawRows stored = stored(rows, Rounding.INT8);
    assertThat(stored.sizeInBytes()).isEqualTo(100 * (4 + 40) + 2 * 4 * 40);
    assertThat(read(stored)[3]).isEqualTo(rows[3]);
    assertThat(read(stored)[99]).isEqualTo(rows[99]);
  }

  @Test
  void keepsRowsFinerWhereRoundingWouldDrownTheirDifferences() {
    assertThat(stored(rows(300, 64, 1, x -> 3 + x), Rounding.INT8).type())
        .isEqualTo(RowType.SCALED_INT8);
    assertThat(stored(rows(300, 64, 1, x -> 200 + x), Rounding.INT8).type())
        .isEqualTo(RowType.FLOAT16);
    assertThat(stored(rows(300, 64, 1, x -> 1e4 + x), Rounding.FLOAT16).type())
        .isEqualTo(RowType.FLOAT32);
    float[][] centres = rows(200, 16, 1, x -> 1000 * x);
    float[][] tight = rows(6000, 16, 2, x -> x);
    for (int i = 0; i < tight.length * 16; i++) {
      tight[i / 16][i % 16] += centres[i / 16 % 200][i % 16];
    }
    assertThat(stored(tight, Rounding.INT8).type()).isEqualTo(RowType.FLOAT32);
    float[][] hugeColumn = rows(300, 64, 1, x -> x);
    Arrays.stream(hugeColumn).forEach(row -> row[5] *= 300);
    RawRows stored = stored(hugeColumn, Rounding.INT8);
    assertThat(stored.type()).isEqualTo(RowType.FLOAT16);
    assertThat(read(stored)[0][6]).isCloseTo(hugeColumn[0][6], within(0.01f));
    Arrays.stream(hugeColumn).forEach(row -> row[5] *= 1e4f);
    assertThat(stored(hugeColumn, Rounding.INT8).type()).isEqualTo(RowType.FLOAT32);
  }

  @Test
  void judgesASingleRowByThoseBeforeIt() {
    for (double offset : new double[] {0, 1e4}) {
      Rounder rounder = new Rounder(Rounding.INT8, Geometry.EUCLIDEAN);
      List<Rounding> chosen =
          Arrays.stream(rows(3, 64, 1, x -> offset + x))
              .map(row -> rounder.choose(1, unused -> row))
              .toList();
      Rounding sound = offset == 0 ? Rounding.INT8 : Rounding.LOSSLESS;
      assertThat(chosen).containsExactly(Rounding.LOSSLESS, sound, sound);
    }
  }
}
