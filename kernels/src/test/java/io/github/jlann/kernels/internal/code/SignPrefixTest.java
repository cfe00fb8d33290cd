package io.github.jlann.kernels.internal.code;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.kernels.internal.memory.Layouts;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import java.lang.foreign.MemorySegment;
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
}
