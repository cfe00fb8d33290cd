package io.github.jlann.embed.internal.kernels;

import java.lang.foreign.MemorySegment;

/**
 * The hot loops of JLANN. Array positions count elements, segment positions count bytes, and
 * segments are little-endian.
 *
 * <p>Implementations agree to rounding. Each gives the same bits on every call, interpreted or
 * compiled, which is what makes a build repeatable.
 */
public interface Kernels {
  /** The fastest implementation that this JVM can run. */
  Kernels BEST = KernelChoice.choose();

  /** Rows that {@link #multiplyTile} takes at once. */
  int TILE_ROWS = 6;

  /** Rows that {@link #sumTablesTile} takes at once. */
  int TABLE_TILE_ROWS = 4;

  /** Codes in one block of {@link #scanSigns}. */
  int BLOCK = 16;

  /** Bit planes of a query rounded by {@link #roundToPlanes}. */
  int PLANES = 4;

  /** Floats in a strip: the lanes of a layout that is the same at every register width. */
  int STRIP = 16;

  /** Floats in a register: 4, 8 or 16. Packed matrices are laid out for this number. */
  int lanes();

  /**
   * Multiplies {@code in[at..]} by the signs, applies an unnormalised Hadamard transform to each
   * run of {@code size} values, a power of two, and writes {@code out[at..]}. The arrays may be
   * one.
   */
  void hadamard(float[] in, float[] signs, int size, float[] out, int at);

  /**
   * Applies an unnormalised Hadamard transform across the sections of a range, to each position
   * within them. Both lengths are powers of two, and a section is at least a {@link #STRIP}.
   */
  void hadamardAcross(float[] x, int at, int length, int section);

  /**
   * Runs the butterflies of a Hartley transform on strips. One takes three places (p, q, gap) and
   * three factors (a, b, c). With u and v the strips at p + gap and q + gap, it writes x[p] +- (a u
   * + b v) to p and p + gap, and x[q] +- (b u + c v) to q and q + gap.
   */
  void hartleyButterflies(float[] x, int[] places, float[] factors);

  /** Adds the strips of {@code x} at places 2i and 2i + 1, times those weights, to strip i. */
  void addStripPairs(float[] x, int[] places, float[] weights, float[] sums);

  /**
   * Writes a strip of sums of weights times the values of {@code x} in their columns. Both are laid
   * out as {@code [terms][STRIP]}.
   */
  void gatherSums(float[] x, int[] columns, float[] weights, float[] out, int outAt);

  /**
   * Kernels whose panel products, and whose {@link #addScaled} on whole registers, round each step
   * once as SIMD does, and so give the same bits everywhere.
   */
  Kernels fused();

  /** Replaces each pair {@code (x[i], x[half + i])} by its sum and difference, times a scale. */
  void butterfly(float[] x, int half, float scale);

  /** Sets {@code out = a + factor b} over {@code length} values. */
  void addScaled(
      float[] a, int aAt, float factor, float[] b, int bAt, float[] out, int outAt, int length);

  /**
   * Adds the product of {@link #TILE_ROWS} rows of {@code x} and a panel, laid out as {@code
   * [depth][2 lanes]}, to {@code out}.
   */
  void multiplyTile(
      float[] x,
      int xAt,
      int xStride,
      float[] panel,
      int depth,
      float[] out,
      int outAt,
      int outStride);

  /** As {@link #multiplyTile}, for one row. */
  void multiplyRow(float[] x, int xAt, float[] panel, int depth, float[] out, int outAt);

  /**
   * Writes {@code count} tables of {@code lanes} sums. Table t covers the t-th group of log2(lanes)
   * inputs, and its entry e subtracts the inputs whose bit is set in e and adds the others.
   */
  void signTables(float[] x, int xAt, int count, float[] tables, int tablesAt);

  /**
   * Adds table entries to {@code 4 lanes} outputs. {@code picks} is laid out as {@code [words][4
   * lanes]}; a word picks from 32 / log2(lanes) successive tables, low bits first.
   */
  void sumTablesRow(int[] picks, float[] tables, float[] out, int outAt);

  /** As {@link #sumTablesRow}, for {@link #TABLE_TILE_ROWS} rows with tables of their own. */
  void sumTablesTile(
      int[] picks, float[] tables, int tablesStride, float[] out, int outAt, int outStride);

  /** The sum of squares in doubles, so finite exactly when every value is. */
  double squaredNorm(float[] x, int at, int length);

  /** The squared distance to a row of floats, in floats. */
  float squaredDistance(float[] x, MemorySegment rows, long at);

  /** The dot product with a row of floats, in floats. */
  float dot(float[] x, MemorySegment rows, long at);

  /** The l1 distance to a row of floats, in floats. */
  float l1Distance(float[] x, MemorySegment rows, long at);

  /** The squared distance to {@code scale} times a row of signed bytes. */
  float squaredDistanceToBytes(float[] x, MemorySegment rows, long at, float scale);

  /** The l1 distance to {@code scale} times a row of signed bytes. */
  float l1DistanceToBytes(float[] x, MemorySegment rows, long at, float scale);

  /** The squared distance to a row of floats, in doubles. */
  double exactSquaredDistance(double[] x, MemorySegment rows, long at);

  /** The dot product with a row of floats, in doubles. */
  double exactDot(double[] x, MemorySegment rows, long at);

  /** The dot product with a row of floats over that row's length, in doubles. */
  double exactDotWithUnit(double[] x, MemorySegment rows, long at);

  /** The l1 distance to a row of floats, in doubles. */
  double exactL1Distance(double[] x, MemorySegment rows, long at);

  /** Sets {@code out = x - row} and returns its squared length. */
  float subtract(float[] x, MemorySegment rows, long at, float[] out);

  /**
   * Sets a bit in {@code words} for each value of {@code x - centre} that is not negative. With s
   * those signs, {@code sums} receives |x - centre|_1 and centre . s. The length is 32 per word.
   */
  void signs(float[] x, float[] centre, int[] words, float[] sums);

  /**
   * Rounds {@code scale x} to the 16 levels -7.5, -6.5 .. 7.5 and writes their numbers as {@code
   * [word][plane]}. {@code sums} receives x . levels and |levels|^2. The length is 32 per word.
   */
  void roundToPlanes(float[] x, float scale, int[] planes, float[] sums);

  /**
   * Scores blocks of sign codes. A block is {@code [word][16]} ints, then three columns of 16
   * floats, the first of which is the factor. See {@link SignScan} for the formula.
   */
  void scanSigns(MemorySegment codes, long at, int blocks, SignScan scan, float[] out, int outAt);

  /** The sum of the values whose bit is set. The length is 32 per word. */
  float sumWhereSet(float[] x, MemorySegment words, long at);

  /** The least of {@code length} values, none of them NaN. */
  float min(float[] values, int at, int length);

  /** How many of the first {@code length} values are at most {@code limit}. */
  int countAtMost(float[] values, int length, float limit);

  /**
   * Lists the offsets from {@code at} of the values that are at most {@code limit}; counts them.
   */
  int findAtMost(float[] values, int at, int length, float limit, int[] offsets);
}
