package io.github.jlann.kernels.internal.code;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.kernels.internal.memory.Layouts;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SignPrefixTest {
  private static final List<SignCodeKernels> KERNELS =
      List.of(SignCodeKernels.SCALAR, SignCodeKernels.BEST);

  @Property(tries = 40, seed = "1")
  void aBlockIsNearFromTheDistanceOfItsNearestCodeOn(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 7) int words) {
    Random random = new Random(seed);
    int[] query = random.ints(words).toArray();
    MemorySegment planes = NativeMemory.allocate(64L * words);
    MemorySegment bytes = NativeMemory.allocate(64L * words);
    int least = Integer.MAX_VALUE;
    for (int code = 0; code < BLOCK; code++) {
      int[] signs = random.ints(words).toArray();
      SignLookup.writeSigns(signs, code, bytes, 0);
      int differing = 0;
      for (int w = 0; w < words; w++) {
        planes.setAtIndex(Layouts.INT, (long) w * BLOCK + code, signs[w]);
        differing += Integer.bitCount(signs[w] ^ query[w]);
      }
      least = Math.min(least, differing);
    }
    for (SignCodeKernels kernels : KERNELS) {
      assertThat(kernels.anyPrefixNear(planes, 0, query, least)).isTrue();
      assertThat(kernels.anyPrefixNear(planes, 0, query, least - 1)).isFalse();
      assertThat(kernels.anyPrefixNearInBytes(bytes, 0, query, least)).isTrue();
      assertThat(kernels.anyPrefixNearInBytes(bytes, 0, query, least - 1)).isFalse();
    }
  }

  @Property(tries = 20, seed = "1")
  void bytesHaveTheSignsOfTheirValues(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int words) {
    Random random = new Random(seed);
    float[] centroid = new float[words * Integer.SIZE];
    MemorySegment row = NativeMemory.allocate(centroid.length);
    int[] expected = new int[words];
    double[] truth = new double[3];
    for (int i = 0; i < centroid.length; i++) {
      byte value = (byte) random.nextInt();
      row.set(ValueLayout.JAVA_BYTE, i, value);
      centroid[i] = i % 7 == 0 ? 0.5f * value : (float) (30 * random.nextGaussian());
      double residual = 0.5 * value - centroid[i];
      expected[i / Integer.SIZE] |= (residual >= 0 ? 1 : 0) << i;
      truth[0] += Math.abs(residual);
      truth[1] += residual >= 0 ? centroid[i] : -centroid[i];
      truth[2] += residual * residual;
    }
    for (SignCodeKernels kernels : KERNELS) {
      int[] signs = new int[words];
      float[] sums = new float[3];
      kernels.signsOfBytes(row, 0, 0.5f, centroid, signs, sums);
      assertThat(signs).isEqualTo(expected);
      assertThat(new double[] {sums[0], sums[1], sums[2] / 100})
          .containsExactly(new double[] {truth[0], truth[1], truth[2] / 100}, within(0.05));
    }
  }
}
