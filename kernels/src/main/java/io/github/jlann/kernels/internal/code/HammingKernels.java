package io.github.jlann.kernels.internal.code;

import io.github.jlann.kernels.internal.simd.Lanes;
import io.github.jlann.kernels.internal.simd.SimdSupport;

/**
 * Comparing strings of 256 bits. They lie in <em>tiles</em>, where word w of string i is at {@code
 * w * COLUMN + i}.
 */
public interface HammingKernels {
  /** The plain Java loops: the fallback, and the reference for tests. */
  HammingKernels SCALAR = new ScalarHammingKernels();

  /**
   * The fastest implementation that this JVM can run. C2 cannot compile the vector form at 128
   * bits.
   */
  HammingKernels BEST =
      SimdSupport.AVAILABLE && Lanes.LANES > 4 ? new VectorHammingKernels() : SCALAR;

  int WORDS = 4;

  /** The most strings in a tile. Two tiles stay in the first-level cache. */
  int TILE = 512;

  /** A register may read past a tile's last string. */
  int COLUMN = TILE + 8;

  /**
   * Lists the strings of {@code others}, from one position up to another, that differ from string
   * {@code i} of {@code tile} in at most {@code limit} bits. Returns their number.
   */
  int findNear(long[] tile, int i, long[] others, int from, int to, int limit, int[] found);
}
