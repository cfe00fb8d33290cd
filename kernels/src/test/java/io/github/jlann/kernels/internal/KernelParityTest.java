package io.github.jlann.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.kernels.internal.code.HammingKernels;
import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.code.SignScan;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.memory.Layouts;
import io.github.jlann.kernels.internal.product.ProductKernels;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.transform.TransformKernels;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The Vector API kernels against the scalar ones, at odd lengths and offsets. The build runs this
 * at each register width. Products pack by width, so ProductTest holds both to the naive loops.
 */
class KernelParityTest {

  private record Forms<K>(K scalar, K vector) {}

  private static final Forms<TransformKernels> TRANSFORMS =
      new Forms<>(TransformKernels.SCALAR, TransformKernels.BEST);
  private static final Forms<ProductKernels> PRODUCTS =
      new Forms<>(ProductKernels.SCALAR, ProductKernels.BEST);
  private static final Forms<DistanceKernels> DISTANCES =
      new Forms<>(DistanceKernels.SCALAR, DistanceKernels.BEST);
  private static final Forms<SignCodeKernels> CODES =
      new Forms<>(SignCodeKernels.SCALAR, SignCodeKernels.BEST);
  private static final Forms<SelectionKernels> SELECTION =
      new Forms<>(SelectionKernels.SCALAR, SelectionKernels.BEST);

  private final Random random = new Random(1);

  @Test
  void theVectorKernelsAreInUseAtTheWidthThatWasAskedFor() {
    assertThat(
            List.of(
                TransformKernels.BEST,
                ProductKernels.BEST,
                DistanceKernels.BEST,
                SignCodeKernels.BEST,
                SelectionKernels.BEST))
        .allMatch(kernels -> kernels.getClass().getSimpleName().startsWith("Vector"));
    Integer lanes = Integer.getInteger("jlann.test.lanes");
    if (lanes != null) {
      assertThat(ProductKernels.BEST.lanes()).isEqualTo(lanes);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 64, 65, 200, HammingKernels.TILE})
  void findNear(int length) {
    long[] tile = random.longs(HammingKernels.WORDS * HammingKernels.COLUMN).toArray();
    for (int from :
        new int[] {0, (HammingKernels.TILE - length) / 3, HammingKernels.TILE - length}) {
      int[] expected = new int[length];
      int[] found = new int[length];
      assertThat(HammingKernels.BEST.findNear(tile, 5, tile, from, from + length, 126, found))
          .isEqualTo(
              HammingKernels.SCALAR.findNear(tile, 5, tile, from, from + length, 126, expected));
      assertThat(found).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 32768, 131072})
  void hadamard(int length) {
    float[] x = floats(length + 5);
    float[] signs = floats(length);
    for (int size : new int[] {length, Math.max(1, length / 2), Math.min(length, 256)}) {
      assertSameArrays(
          TRANSFORMS,
          1e-5f * (float) Math.sqrt(length),
          kernels -> {
            float[] out = new float[x.length];
            kernels.hadamard(x, signs, size, out, 3);
            return out;
          });
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3, 4, 7, 8, 15, 16, 17, 31, 32, 33, 63, 65, 127, 769, 4097})
  void distances(int length) {
    float[] x = floats(length);
    float[] y = floats(length + 3);
    double[] wide = IntStream.range(0, length).mapToDouble(i -> x[i]).toArray();
    MemorySegment rows = offHeap(y);

    assertSame(DISTANCES, 1e-5, k -> k.squaredDistance(x, rows, 12));
    assertSame(DISTANCES, 1e-4, k -> k.dot(x, rows, 12));
    assertSame(DISTANCES, 1e-5, k -> k.l1Distance(x, rows, 12));
    assertSame(DISTANCES, 1e-5, k -> k.squaredDistanceToBytes(x, rows, 5, 0.01f));
    assertSame(DISTANCES, 1e-5, k -> k.l1DistanceToBytes(x, rows, 5, 0.01f));
    assertSame(DISTANCES, 1e-5, k -> k.subtract(x, rows, 12, new float[length]));
    assertSameArrays(
        DISTANCES,
        0,
        k -> {
          float[] out = new float[length];
          k.widenBytes(rows.asSlice(5, length), 0, 0.01f, 3, out);
          return out;
        });
    assertSameArrays(
        DISTANCES,
        1e-2f,
        k -> {
          float[] sums = new float[2];
          k.dotAndSquares(x, rows, 12, sums);
          return sums;
        });
    assertSame(DISTANCES, 1e-13, k -> k.squaredNorm(y, 3, length));
    assertSame(DISTANCES, 1e-13, k -> k.exactSquaredDistance(wide, rows, 12));
    assertSame(DISTANCES, 1e-13, k -> k.exactDot(wide, rows, 12));
    assertSame(DISTANCES, 1e-13, k -> k.exactL1Distance(wide, rows, 12));
    assertSame(DISTANCES, 1e-13, k -> length == 0 ? 0 : k.exactDotWithUnit(wide, rows, 12));
    assertSameArrays(
        DISTANCES,
        1e-6f,
        kernels -> {
          float[] out = new float[length];
          kernels.subtract(x, rows, 12, out);
          return out;
        });
    assertSameArrays(
        PRODUCTS,
        1e-6f,
        kernels -> {
          float[] out = x.clone();
          kernels.addScaled(out, 0, 0.5f, y, 2, out, 0, length);
          return out;
        });
    assertSameArrays(
        TRANSFORMS,
        1e-6f,
        kernels -> {
          float[] out = x.clone();
          kernels.butterfly(out, length / 2, 0.5f);
          return out;
        });
  }

  @Test
  void widensEveryFiniteNumberOfTwoBytes() {
    short[] patterns = new short[1 << Short.SIZE];
    int count = 0;
    for (int bits = 0; bits < patterns.length; bits++) {
      if (Float.isFinite(Float.float16ToFloat((short) bits))) {
        patterns[count++] = (short) bits;
      }
    }
    MemorySegment row = Arena.ofAuto().allocate((long) count * Short.BYTES);
    MemorySegment.copy(patterns, 0, row, Layouts.SHORT, 0, count);
    float[] halves = new float[count - 1];
    float[] upperHalves = new float[halves.length];
    for (int i = 0; i < halves.length; i++) {
      halves[i] = 4 * Float.float16ToFloat(patterns[i + 1]);
      upperHalves[i] = Float.intBitsToFloat(patterns[i + 1] << Short.SIZE);
    }
    for (DistanceKernels kernels : List.of(DistanceKernels.SCALAR, DistanceKernels.BEST)) {
      float[] out = new float[halves.length];
      kernels.widenFloat16(row, Short.BYTES, 4, out);
      assertThat(Arrays.mismatch(out, halves)).isEqualTo(-1);
      kernels.widenBfloat16(row, Short.BYTES, out);
      assertThat(Arrays.mismatch(out, upperHalves)).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 15, 16, 17, 65, 769})
  void selection(int length) {
    float[] x = floats(length + 1);
    float limit = x[length / 2];
    assertSame(SELECTION, 0, k -> k.min(x, 1, length));
    assertSame(SELECTION, 0, k -> k.countAtMost(x, length, limit));
    assertThat(SELECTION.vector().maxAtMost(x, length, limit))
        .isEqualTo(SELECTION.scalar().maxAtMost(x, length, limit));
    int[] expected = new int[length];
    int[] actual = new int[length];
    assertThat(Arrays.copyOf(actual, SELECTION.vector().findAtMost(x, 1, length, limit, actual)))
        .isEqualTo(
            Arrays.copyOf(expected, SELECTION.scalar().findAtMost(x, 1, length, limit, expected)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 17, 64})
  void wholeNumbersAreToldFromOthersInEveryPlace(int length) {
    for (DistanceKernels kernels : List.of(DistanceKernels.SCALAR, DistanceKernels.BEST)) {
      float[] x = new float[length];
      for (int i = 0; i < length; i++) {
        x[i] = (float) (37 * i - 900);
      }
      assertThat(kernels.areWhole(x)).isTrue();
      for (int i = 0; i < length; i++) {
        float[] other = x.clone();
        other[i] = Math.nextUp(other[i]);
        assertThat(kernels.areWhole(other)).isFalse();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 25, 33, 130})
  void signCodes(int words) {
    float[] x = floats(32 * words);
    float[] centroid = floats(32 * words);
    int[][] bits = new int[2][words];
    SignScan[] scans = {new SignScan(words), new SignScan(words)};
    assertSameArrays(
        CODES,
        0.05f * words,
        kernels -> {
          int which = kernels.equals(CODES.scalar()) ? 0 : 1;
          float[] first = new float[2];
          float[] second = new float[2];
          kernels.signs(x, centroid, bits[which], first);
          kernels.roundToPlanes(x, 4, scans[which].planes, second);
          return new float[] {first[0], first[1], second[0], second[1]};
        });
    assertThat(bits[1]).isEqualTo(bits[0]);
    assertThat(scans[1].planes).isEqualTo(scans[0].planes);

    MemorySegment codes = offHeap(floats(1 + 3 * 16 * (words + 3)));
    assertSame(CODES, 1e-4, k -> k.sumWhereSet(x, codes, 4));
    SignScan scan = scans[0];
    scan.column = 1 + words % 2;
    scan.weight = -2;
    scan.shift = 5;
    scan.slope = 0.25f;
    scan.intercept = -60f * words;
    assertSameArrays(
        CODES,
        1e-3f,
        kernels -> {
          float[] out = new float[50];
          kernels.scanSigns(codes, 4, 3, scan, out, 1);
          return out;
        });
  }

  private float[] floats(int length) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  private static MemorySegment offHeap(float[] values) {
    MemorySegment memory = Arena.ofAuto().allocate((long) values.length * Float.BYTES);
    MemorySegment.copy(values, 0, memory, Layouts.FLOAT, 0, values.length);
    return memory;
  }

  private static <K> void assertSame(Forms<K> forms, double tolerance, ToDoubleFunction<K> kernel) {
    double expected = kernel.applyAsDouble(forms.scalar());
    assertThat(kernel.applyAsDouble(forms.vector()))
        .isCloseTo(expected, within(tolerance * (1 + Math.abs(expected))));
  }

  private static <K> void assertSameArrays(
      Forms<K> forms, float tolerance, Function<K, float[]> kernel) {
    float[] actual = kernel.apply(forms.vector());
    float[] expected = kernel.apply(forms.scalar());
    assertThat(actual).hasSameSizeAs(expected);
    // AssertJ takes quadratic time to compare arrays within a tolerance.
    for (int i = 0; i < expected.length; i++) {
      if (!(Math.abs(actual[i] - expected[i]) <= tolerance)) {
        fail("value %d is %s, and not within %s of %s", i, actual[i], tolerance, expected[i]);
      }
    }
  }
}
