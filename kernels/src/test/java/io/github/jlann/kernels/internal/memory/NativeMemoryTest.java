package io.github.jlann.kernels.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class NativeMemoryTest {
  /** The Vector API of Java 21 refuses most kinds of heap segment. */
  @Test
  void theKernelsReadWhatWasPutOnTheHeapToSpareTheLimit() {
    MemorySegment memory = NativeMemory.allocate(NativeMemory.directLimit() / 4 + 1);
    assertThat(memory.isNative()).isFalse();

    float[] threes = new float[64];
    Arrays.fill(threes, 3);
    MemorySegment.copy(threes, 0, memory, Layouts.FLOAT, 0, threes.length);
    assertThat(DistanceKernels.BEST.dot(threes, memory, 0)).isEqualTo(64 * 9f);
  }
}
