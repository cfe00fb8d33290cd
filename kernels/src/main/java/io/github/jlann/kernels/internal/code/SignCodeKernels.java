package io.github.jlann.kernels.internal.code;

import io.github.jlann.kernels.internal.simd.SimdSupport;
import java.lang.foreign.MemorySegment;

/** Making and scanning one-bit (RaBitQ) codes. Positions in a segment count bytes. */
public interface SignCodeKernels {
  /** The plain Java loops: the fallback, and the reference for tests. */
  SignCodeKernels SCALAR = new ScalarSignCodeKernels();

  /** The fastest implementation that this JVM can run. */
  SignCodeKernels BEST = SimdSupport.AVAILABLE ? new VectorSignCodeKernels() : SCALAR;

  /** Codes in one block of {@link #scanSigns}. */
  int BLOCK = 16;

  /** Bit planes of a query rounded by {@link #roundToPlanes}. */
  int PLANES = 4;

  /**
   * Sets a bit in {@code words} for each value of {@code x - centroid} that is not negative. With s
   * those signs, {@code sums} receives |x - centroid|_1 and centroid . s. The vectors have 32
   * values for each word.
   */
  void signs(float[] x, float[] centroid, int[] words, float[] sums);

  /**
   * Rounds {@code scale} times x to the 16 levels -7.5, -6.5 .. 7.5, numbered from 0, and writes
   * bit b of each number to plane b, laid out as {@code [word][plane]}. {@code sums} receives x .
   * levels and |levels|^2. x has 32 values for each word.
   */
  void roundToPlanes(float[] x, float scale, int[] planes, float[] sums);

  /**
   * Scores blocks of sign codes. A block is {@code [word][16]} ints, then three columns of 16
   * floats, the first of which is the factor. See {@link SignScan} for the formula.
   */
  void scanSigns(MemorySegment codes, long at, int blocks, SignScan scan, float[] out, int outAt);

  /**
   * Scores blocks of sign codes by table look-ups. A block has a column of 16 bytes for each eight
   * signs, then columns of 16 floats, the first of which is the factor. See {@link SignLookup} for
   * the formula.
   */
  void lookUpSigns(
      MemorySegment codes, long at, int blocks, SignLookup lookup, float[] out, int outAt);

  /**
   * Whether any code in a block of {@link #scanSigns} starts with signs that differ from these in
   * at most so many places. There are at most seven words.
   */
  boolean anyPrefixNear(MemorySegment codes, long at, int[] words, int differing);

  /** The same for a block of {@link #lookUpSigns}. */
  boolean anyPrefixNearInBytes(MemorySegment codes, long at, int[] words, int differing);

  /** Whether {@link #lookUpSigns} is faster here than {@link #scanSigns}. */
  boolean prefersLookups();

  /** The sum of the values of x whose bit is set. x has 32 values for each word. */
  float sumWhereSet(float[] x, MemorySegment words, long at);
}
