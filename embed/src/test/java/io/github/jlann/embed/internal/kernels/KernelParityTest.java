package io.github.jlann.embed.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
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
  private static final Kernels SCALAR = new ScalarKernels();
  private static final Kernels VECTOR = new VectorKernels();

  private final Random random = new Random(1);

  @Test
  void theVectorKernelsAreInUse() {
    assertThat(Kernels.BEST).isInstanceOf(VectorKernels.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 32768, 131072})
  void hadamard(int length) {
    float[] x = floats(length + 5);
    float[] signs = floats(length);
    for (int size : new int[] {length, Math.max(1, length / 2), Math.min(length, 256)}) {
      assertSameArrays(
          1e-5f * (float) Math.sqrt(length),
          kernels -> {
            float[] out = new float[x.length];
            kernels.hadamard(x, signs, size, out, 3);
            return out;
          });
    }
  }

  @Test
  void theScalarFusedStepRoundsOnce() {
    float justOverOne = Math.nextUp(1f);
    float[] awkward = {
      0,
      1,
      -1,
      justOverOne,
      -justOverOne,
      Math.nextDown(1f),
      0x1p-24f,
      0x1.fffffcp-25f,
      0x1p-60f,
      -0x1p-60f,
      4097,
      0x1p-75f,
      Float.MIN_VALUE,
      Float.MAX_VALUE,
      Float.POSITIVE_INFINITY
    };
    for (float[] values : new float[][] {awkward, floats(15)}) {
      for (float a : values) {
        for (float b : values) {
          for (float c : values) {
            assertThat(Float.compare(FusedScalarKernels.fmaInDoubles(a, b, c), Math.fma(a, b, c)))
                .isZero();
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3, 4, 7, 8, 15, 16, 17, 31, 32, 33, 63, 65, 127, 769, 4097})
  void distances(int length) {
    float[] x = floats(length);
    float[] y = floats(length + 3);
    double[] wide = IntStream.range(0, length).mapToDouble(i -> x[i]).toArray();
    MemorySegment rows = Arena.ofAuto().allocateFrom(Layouts.FLOAT, y);

    assertSame(1e-5, k -> k.squaredDistance(x, rows, 12));
    assertSame(1e-4, k -> k.dot(x, rows, 12));
    assertSame(1e-5, k -> k.l1Distance(x, rows, 12));
    assertSame(1e-5, k -> k.squaredDistanceToBytes(x, rows, 5, 0.01f));
    assertSame(1e-5, k -> k.l1DistanceToBytes(x, rows, 5, 0.01f));
    assertSame(1e-5, k -> k.subtract(x, rows, 12, new float[length]));
    assertSame(1e-13, k -> k.squaredNorm(y, 3, length));
    assertSame(1e-13, k -> k.exactSquaredDistance(wide, rows, 12));
    assertSame(1e-13, k -> k.exactDot(wide, rows, 12));
    assertSame(1e-13, k -> k.exactL1Distance(wide, rows, 12));
    assertSame(1e-13, k -> length == 0 ? 0 : k.exactDotWithUnit(wide, rows, 12));
    assertSameArrays(
        1e-6f,
        kernels -> {
          float[] out = new float[length];
          kernels.subtract(x, rows, 12, out);
          kernels.addScaled(out, 0, 0.5f, y, 2, out, 0, length);
          kernels.butterfly(out, length / 2, 0.5f);
          return out;
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 15, 16, 17, 65, 769})
  void selection(int length) {
    float[] x = floats(length + 1);
    float limit = x[length / 2];
    assertSame(0, k -> k.min(x, 1, length));
    assertSame(0, k -> k.countAtMost(x, length, limit));
    int[] expected = new int[length];
    int[] actual = new int[length];
    assertThat(VECTOR.findAtMost(x, 1, length, limit, actual))
        .isEqualTo(SCALAR.findAtMost(x, 1, length, limit, expected));
    assertThat(actual).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 25, 33, 130})
  void signCodes(int words) {
    float[] x = floats(32 * words);
    float[] centre = floats(32 * words);
    int[][] bits = new int[2][words];
    SignScan[] scans = {new SignScan(words), new SignScan(words)};
    assertSameArrays(
        0.05f * words,
        kernels -> {
          int which = kernels instanceof ScalarKernels ? 0 : 1;
          float[] first = new float[2];
          float[] second = new float[2];
          kernels.signs(x, centre, bits[which], first);
          kernels.roundToPlanes(x, 4, scans[which].planes, second);
          return new float[] {first[0], first[1], second[0], second[1]};
        });
    assertThat(bits[1]).isEqualTo(bits[0]);
    assertThat(scans[1].planes).isEqualTo(scans[0].planes);

    MemorySegment codes =
        Arena.ofAuto().allocateFrom(Layouts.FLOAT, floats(1 + 3 * 16 * (words + 3)));
    assertSame(1e-4, k -> k.sumWhereSet(x, codes, 4));
    SignScan scan = scans[0];
    scan.column = 1 + words % 2;
    scan.weight = -2;
    scan.shift = 5;
    scan.slope = 0.25f;
    scan.intercept = -60f * words;
    assertSameArrays(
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

  private static void assertSame(double tolerance, ToDoubleFunction<Kernels> kernel) {
    double expected = kernel.applyAsDouble(SCALAR);
    assertThat(kernel.applyAsDouble(VECTOR))
        .isCloseTo(expected, within(tolerance * (1 + Math.abs(expected))));
  }

  private static void assertSameArrays(float tolerance, Function<Kernels, float[]> kernel) {
    assertThat(kernel.apply(VECTOR)).containsExactly(kernel.apply(SCALAR), within(tolerance));
  }
}
