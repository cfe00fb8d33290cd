package io.github.jlann.kernels.internal.code;

import io.github.jlann.kernels.internal.memory.Layouts;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The query's side of {@link SignCodeKernels#lookUpSigns}: the fast scan of Andre, Kermarrec and Le
 * Scouarnec (2015), as RaBitQ uses it. The query is rounded to integers, and each four of them get
 * a table with their sum for every pattern of four signs. One byte shuffle then looks up 16 codes.
 *
 * <p>With S the sum of a code's table entries, the code scores
 *
 * <pre>shift + weight * column + factor * (slope * S + intercept)</pre>
 *
 * <p>Mutable, so that a search allocates nothing.
 */
public final class SignLookup {
  /** The longest query. Longer ones would have to be rounded too coarsely to keep S in a short. */
  public static final int MAX_LENGTH = 1 << 14;

  /** Two entries must add up within a byte, and rounding four values may add two. */
  private static final int MAX_ENTRY = 125;

  private static final VarHandle EIGHT_ENTRIES =
      MethodHandles.byteArrayViewVarHandle(long[].class, Layouts.ORDER);

  /** Which of eight entries have each of the three low sign bits set, as a 1 in that byte. */
  private static final long BIT_0 = 0x0100010001000100L,
      BIT_1 = 0x0101000001010000L,
      BIT_2 = 0x0101010100000000L,
      ALL = 0x0101010101010101L;

  /** Adding 1.5 * 2^23 leaves the nearest integer in a float's low bits. */
  private static final float ROUNDER = 0x1.8p23f;

  /** The table for the low four bits of each column's bytes, and then those for the high bits. */
  final byte[] tables;

  /** The sums of one block, with room for the widest register. */
  final short[] sums = new short[2 * SignCodeKernels.BLOCK];

  final int blockBytes;

  /** Which of a block's float columns is weighted. */
  public int column = 1;

  public float shift;
  public float weight;
  float slope;
  float intercept;

  private float step;
  private int l1Norm;

  /** The length is a multiple of 32. */
  public SignLookup(int length, int floatColumns) {
    blockBytes = blockBytes(length, floatColumns);
    assert length % Integer.SIZE == 0 && length <= MAX_LENGTH : length;
    tables = new byte[4 * length];
  }

  /** The size of a block of 16 codes: their sign bytes, and their columns of floats. */
  public static int blockBytes(int length, int floatColumns) {
    return (length / Byte.SIZE + floatColumns * Float.BYTES) * SignCodeKernels.BLOCK;
  }

  /**
   * Where a code lies among the 16 bytes of a column. Sums are taken as shorts, first those of the
   * even bytes and then those of the odd ones, and so come out in the codes' order.
   */
  public static int placeOf(int code) {
    return code % 8 * 2 + code / 8;
  }

  /** Writes one code's signs into the block at a position. */
  public static void writeSigns(int[] words, int code, MemorySegment codes, long blockAt) {
    long at = blockAt + placeOf(code);
    for (int word : words) {
      for (int bit = 0; bit < Integer.SIZE; bit += Byte.SIZE, at += SignCodeKernels.BLOCK) {
        codes.set(ValueLayout.JAVA_BYTE, at, (byte) (word >>> bit));
      }
    }
  }

  /** Rounds a query and fills the tables. */
  public void set(float[] query) {
    float widest = 0;
    float total = 0;
    for (int i = 0; i < query.length; i += 4) {
      float width =
          Math.abs(query[i])
              + Math.abs(query[i + 1])
              + Math.abs(query[i + 2])
              + Math.abs(query[i + 3]);
      widest = width > widest ? width : widest;
      total += width;
    }
    step =
        Math.max(widest / MAX_ENTRY, total / (float) (Short.MAX_VALUE - query.length))
            + Float.MIN_NORMAL;
    float scale = 1 / step;
    int norm = 0;
    for (int i = 0; i < query.length; i += 4) {
      int a = round(query[i] * scale);
      int b = round(query[i + 1] * scale);
      int c = round(query[i + 2] * scale);
      int d = round(query[i + 3] * scale);
      int width = Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(d);
      // The offset lifts the least entry to zero, so no byte borrows from the next.
      int offset = (width - a - b - c - d) / 2;
      long low = offset * ALL + a * BIT_0 + b * BIT_1 + c * BIT_2;
      int at = (i >> 3) * SignCodeKernels.BLOCK + ((i >> 2) & 1) * (tables.length / 2);
      EIGHT_ENTRIES.set(tables, at, low);
      EIGHT_ENTRIES.set(tables, at + Long.BYTES, low + d * ALL);
      norm += width;
    }
    l1Norm = norm;
  }

  /** Takes over the query of a look-up of the same length. */
  public void set(SignLookup other) {
    System.arraycopy(other.tables, 0, tables, 0, tables.length);
    step = other.step;
    l1Norm = other.l1Norm;
  }

  private static int round(float value) {
    return Float.floatToRawIntBits(value + ROUNDER) - Float.floatToRawIntBits(ROUNDER);
  }

  /** The squared distance that rounding is expected to have moved the query. */
  public float squaredError() {
    return step * step / 12 * ((float) tables.length / 4);
  }

  /**
   * Makes a code with signs s score {@code -factor * (times * (query . s) + margin)}, before the
   * rest.
   */
  public void scoreAs(float times, float margin) {
    slope = -2 * times * step;
    intercept = times * step * (float) l1Norm - margin;
  }
}
