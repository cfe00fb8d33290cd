package io.github.jlann.kernels.internal.product;

import static io.github.jlann.kernels.internal.simd.Lanes.AS_FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.AS_INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.LANES;
import static io.github.jlann.kernels.internal.simd.Lanes.SELECT_WRAPS;
import static io.github.jlann.kernels.internal.simd.Lanes.SIGN_1;
import static io.github.jlann.kernels.internal.simd.Lanes.SIGN_2;
import static io.github.jlann.kernels.internal.simd.Lanes.SIGN_4;
import static io.github.jlann.kernels.internal.simd.Lanes.SIGN_8;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * The products, on the Vector API. A matrix of floats is multiplied in tiles that fit the
 * registers. A matrix of signs is multiplied by tables of signed sums, in one of two ways:
 *
 * <ul>
 *   <li>In a sign table, a register holds every signed sum of a few inputs, and one shuffle picks
 *       the right sum for each output.
 *   <li>In a row table, each lane is a row, so an output picks its sum for all of them with a load,
 *       and needs no shuffle.
 * </ul>
 */
final class VectorProductKernels implements ProductKernels {
  private static final int PANEL = 2 * LANES;

  private static final int PICK_BITS = Integer.numberOfTrailingZeros(LANES);
  private static final int WORD_FLOATS = Integer.SIZE / PICK_BITS * LANES;
  private static final int PICKS = 4 * LANES;

  private static final int ROWS = ROW_TABLE_REGISTERS * LANES;
  private static final int ENTRIES = 1 << ROW_TABLE_INPUTS;
  private static final int TABLE = ENTRIES * ROWS;

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public ProductKernels fused() {
    return this;
  }

  /**
   * The tile is sized for processors with 16 registers: twelve hold sums, two the panel and one the
   * input.
   */
  @Override
  public void multiplyTile(
      float[] x,
      int xAt,
      int xStride,
      float[] panel,
      int depth,
      float[] out,
      int outAt,
      int outStride) {
    FloatVector left0 = FloatVector.fromArray(FLOATS, out, outAt);
    FloatVector right0 = FloatVector.fromArray(FLOATS, out, outAt + LANES);
    FloatVector left1 = FloatVector.fromArray(FLOATS, out, outAt + outStride);
    FloatVector right1 = FloatVector.fromArray(FLOATS, out, outAt + outStride + LANES);
    FloatVector left2 = FloatVector.fromArray(FLOATS, out, outAt + 2 * outStride);
    FloatVector right2 = FloatVector.fromArray(FLOATS, out, outAt + 2 * outStride + LANES);
    FloatVector left3 = FloatVector.fromArray(FLOATS, out, outAt + 3 * outStride);
    FloatVector right3 = FloatVector.fromArray(FLOATS, out, outAt + 3 * outStride + LANES);
    FloatVector left4 = FloatVector.fromArray(FLOATS, out, outAt + 4 * outStride);
    FloatVector right4 = FloatVector.fromArray(FLOATS, out, outAt + 4 * outStride + LANES);
    FloatVector left5 = FloatVector.fromArray(FLOATS, out, outAt + 5 * outStride);
    FloatVector right5 = FloatVector.fromArray(FLOATS, out, outAt + 5 * outStride + LANES);
    for (int j = 0; j < depth; j++) {
      FloatVector left = FloatVector.fromArray(FLOATS, panel, j * PANEL);
      FloatVector right = FloatVector.fromArray(FLOATS, panel, j * PANEL + LANES);
      FloatVector input = FloatVector.broadcast(FLOATS, x[xAt + j]);
      left0 = input.fma(left, left0);
      right0 = input.fma(right, right0);
      input = FloatVector.broadcast(FLOATS, x[xAt + xStride + j]);
      left1 = input.fma(left, left1);
      right1 = input.fma(right, right1);
      input = FloatVector.broadcast(FLOATS, x[xAt + 2 * xStride + j]);
      left2 = input.fma(left, left2);
      right2 = input.fma(right, right2);
      input = FloatVector.broadcast(FLOATS, x[xAt + 3 * xStride + j]);
      left3 = input.fma(left, left3);
      right3 = input.fma(right, right3);
      input = FloatVector.broadcast(FLOATS, x[xAt + 4 * xStride + j]);
      left4 = input.fma(left, left4);
      right4 = input.fma(right, right4);
      input = FloatVector.broadcast(FLOATS, x[xAt + 5 * xStride + j]);
      left5 = input.fma(left, left5);
      right5 = input.fma(right, right5);
    }
    AS_FLOATS.cast(left0).intoArray(out, outAt);
    AS_FLOATS.cast(right0).intoArray(out, outAt + LANES);
    AS_FLOATS.cast(left1).intoArray(out, outAt + outStride);
    AS_FLOATS.cast(right1).intoArray(out, outAt + outStride + LANES);
    AS_FLOATS.cast(left2).intoArray(out, outAt + 2 * outStride);
    AS_FLOATS.cast(right2).intoArray(out, outAt + 2 * outStride + LANES);
    AS_FLOATS.cast(left3).intoArray(out, outAt + 3 * outStride);
    AS_FLOATS.cast(right3).intoArray(out, outAt + 3 * outStride + LANES);
    AS_FLOATS.cast(left4).intoArray(out, outAt + 4 * outStride);
    AS_FLOATS.cast(right4).intoArray(out, outAt + 4 * outStride + LANES);
    AS_FLOATS.cast(left5).intoArray(out, outAt + 5 * outStride);
    AS_FLOATS.cast(right5).intoArray(out, outAt + 5 * outStride + LANES);
  }

  @Override
  public void multiplyRow(float[] x, int xAt, float[] panel, int depth, float[] out, int outAt) {
    FloatVector left = FloatVector.fromArray(FLOATS, out, outAt);
    FloatVector right = FloatVector.fromArray(FLOATS, out, outAt + LANES);
    for (int j = 0; j < depth; j++) {
      FloatVector input = FloatVector.broadcast(FLOATS, x[xAt + j]);
      left = input.fma(FloatVector.fromArray(FLOATS, panel, j * PANEL), left);
      right = input.fma(FloatVector.fromArray(FLOATS, panel, j * PANEL + LANES), right);
    }
    AS_FLOATS.cast(left).intoArray(out, outAt);
    AS_FLOATS.cast(right).intoArray(out, outAt + LANES);
  }

  @Override
  public void addScaled(
      float[] a, int aAt, float factor, float[] b, int bAt, float[] out, int outAt, int length) {
    FloatVector factors = FloatVector.broadcast(FLOATS, factor);
    int bound = FLOATS.loopBound(length);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector term = FloatVector.fromArray(FLOATS, b, bAt + i);
      FloatVector sum = term.fma(factors, FloatVector.fromArray(FLOATS, a, aAt + i));
      AS_FLOATS.cast(sum).intoArray(out, outAt + i);
    }
    for (int i = bound; i < length; i++) {
      out[outAt + i] = a[aAt + i] + factor * b[bAt + i];
    }
  }

  @Override
  public void signTables(float[] x, int xAt, int count, float[] tables, int tablesAt) {
    for (int t = 0; t < count; t++) {
      int i = xAt + t * PICK_BITS;
      FloatVector sums = SIGN_2.fma(FloatVector.broadcast(FLOATS, x[i + 1]), SIGN_1.mul(x[i]));
      if (LANES > 4) {
        sums = SIGN_4.fma(FloatVector.broadcast(FLOATS, x[i + 2]), sums);
      }
      if (LANES > 8) {
        sums = SIGN_8.fma(FloatVector.broadcast(FLOATS, x[i + 3]), sums);
      }
      AS_FLOATS.cast(sums).intoArray(tables, tablesAt + t * LANES);
    }
  }

  @Override
  public void sumTablesRow(int[] picks, float[] tables, float[] out, int outAt) {
    sumRow(picks, tables, 0, out, outAt);
  }

  private static void sumRow(int[] picks, float[] tables, int tablesAt, float[] out, int outAt) {
    FloatVector sum0 = FloatVector.fromArray(FLOATS, out, outAt);
    FloatVector sum1 = FloatVector.fromArray(FLOATS, out, outAt + LANES);
    FloatVector sum2 = FloatVector.fromArray(FLOATS, out, outAt + 2 * LANES);
    FloatVector sum3 = FloatVector.fromArray(FLOATS, out, outAt + 3 * LANES);
    for (int word = 0; word < picks.length / PICKS; word++) {
      IntVector picks0 = IntVector.fromArray(INTS, picks, word * PICKS);
      IntVector picks1 = IntVector.fromArray(INTS, picks, word * PICKS + LANES);
      IntVector picks2 = IntVector.fromArray(INTS, picks, word * PICKS + 2 * LANES);
      IntVector picks3 = IntVector.fromArray(INTS, picks, word * PICKS + 3 * LANES);
      for (int t = 0; t < WORD_FLOATS; t += LANES) {
        IntVector table =
            AS_FLOATS
                .cast(FloatVector.fromArray(FLOATS, tables, tablesAt + word * WORD_FLOATS + t))
                .reinterpretAsInts();
        IntVector pick0 = SELECT_WRAPS ? picks0 : AS_INTS.cast(picks0).and(LANES - 1);
        IntVector pick1 = SELECT_WRAPS ? picks1 : AS_INTS.cast(picks1).and(LANES - 1);
        IntVector pick2 = SELECT_WRAPS ? picks2 : AS_INTS.cast(picks2).and(LANES - 1);
        IntVector pick3 = SELECT_WRAPS ? picks3 : AS_INTS.cast(picks3).and(LANES - 1);
        sum0 = sum0.add(pick0.selectFrom(table).reinterpretAsFloats());
        sum1 = sum1.add(pick1.selectFrom(table).reinterpretAsFloats());
        sum2 = sum2.add(pick2.selectFrom(table).reinterpretAsFloats());
        sum3 = sum3.add(pick3.selectFrom(table).reinterpretAsFloats());
        picks0 = AS_INTS.cast(picks0).lanewise(LSHR, PICK_BITS);
        picks1 = AS_INTS.cast(picks1).lanewise(LSHR, PICK_BITS);
        picks2 = AS_INTS.cast(picks2).lanewise(LSHR, PICK_BITS);
        picks3 = AS_INTS.cast(picks3).lanewise(LSHR, PICK_BITS);
      }
    }
    AS_FLOATS.cast(sum0).intoArray(out, outAt);
    AS_FLOATS.cast(sum1).intoArray(out, outAt + LANES);
    AS_FLOATS.cast(sum2).intoArray(out, outAt + 2 * LANES);
    AS_FLOATS.cast(sum3).intoArray(out, outAt + 3 * LANES);
  }

  @Override
  public void sumTablesTile(
      int[] picks, float[] tables, int tablesStride, float[] out, int outAt, int outStride) {
    if (!SELECT_WRAPS) { // Java 21 often boxes the vectors of a whole tile.
      for (int row = 0; row < TABLE_TILE_ROWS; row++) {
        sumRow(picks, tables, row * tablesStride, out, outAt + row * outStride);
      }
      return;
    }
    for (int half = 0; half < PICKS; half += 2 * LANES) {
      sumHalfTile(picks, half, tables, tablesStride, out, outAt + half, outStride);
    }
  }

  private static void sumHalfTile(
      int[] picks,
      int picksAt,
      float[] tables,
      int tablesStride,
      float[] out,
      int outAt,
      int outStride) {
    FloatVector left0 = FloatVector.fromArray(FLOATS, out, outAt);
    FloatVector right0 = FloatVector.fromArray(FLOATS, out, outAt + LANES);
    FloatVector left1 = FloatVector.fromArray(FLOATS, out, outAt + outStride);
    FloatVector right1 = FloatVector.fromArray(FLOATS, out, outAt + outStride + LANES);
    FloatVector left2 = FloatVector.fromArray(FLOATS, out, outAt + 2 * outStride);
    FloatVector right2 = FloatVector.fromArray(FLOATS, out, outAt + 2 * outStride + LANES);
    FloatVector left3 = FloatVector.fromArray(FLOATS, out, outAt + 3 * outStride);
    FloatVector right3 = FloatVector.fromArray(FLOATS, out, outAt + 3 * outStride + LANES);
    for (int word = 0; word < picks.length / PICKS; word++) {
      IntVector left = IntVector.fromArray(INTS, picks, picksAt + word * PICKS);
      IntVector right = IntVector.fromArray(INTS, picks, picksAt + word * PICKS + LANES);
      for (int t = 0; t < WORD_FLOATS; t += LANES) {
        int at = word * WORD_FLOATS + t;
        IntVector table = FloatVector.fromArray(FLOATS, tables, at).reinterpretAsInts();
        left0 = left0.add(left.selectFrom(table).reinterpretAsFloats());
        right0 = right0.add(right.selectFrom(table).reinterpretAsFloats());
        table =
            AS_FLOATS
                .cast(FloatVector.fromArray(FLOATS, tables, at + tablesStride))
                .reinterpretAsInts();
        left1 = left1.add(left.selectFrom(table).reinterpretAsFloats());
        right1 = right1.add(right.selectFrom(table).reinterpretAsFloats());
        table =
            AS_FLOATS
                .cast(FloatVector.fromArray(FLOATS, tables, at + 2 * tablesStride))
                .reinterpretAsInts();
        left2 = left2.add(left.selectFrom(table).reinterpretAsFloats());
        right2 = right2.add(right.selectFrom(table).reinterpretAsFloats());
        table =
            AS_FLOATS
                .cast(FloatVector.fromArray(FLOATS, tables, at + 3 * tablesStride))
                .reinterpretAsInts();
        left3 = left3.add(left.selectFrom(table).reinterpretAsFloats());
        right3 = right3.add(right.selectFrom(table).reinterpretAsFloats());
        left = left.lanewise(LSHR, PICK_BITS);
        right = right.lanewise(LSHR, PICK_BITS);
      }
    }
    AS_FLOATS.cast(left0).intoArray(out, outAt);
    AS_FLOATS.cast(right0).intoArray(out, outAt + LANES);
    AS_FLOATS.cast(left1).intoArray(out, outAt + outStride);
    AS_FLOATS.cast(right1).intoArray(out, outAt + outStride + LANES);
    AS_FLOATS.cast(left2).intoArray(out, outAt + 2 * outStride);
    AS_FLOATS.cast(right2).intoArray(out, outAt + 2 * outStride + LANES);
    AS_FLOATS.cast(left3).intoArray(out, outAt + 3 * outStride);
    AS_FLOATS.cast(right3).intoArray(out, outAt + 3 * outStride + LANES);
  }

  @Override
  public void rowTables(float[] columns, float[] tables) {
    for (int t = 0; t < WORD_ROW_TABLES; t++) {
      for (int lane = 0; lane < ROWS; lane += LANES) {
        buildRegister(columns, t * ROW_TABLE_INPUTS * ROWS + lane, tables, t * TABLE + lane);
      }
    }
  }

  /** Joins the eight sums of three inputs with the four of the other two. */
  private static void buildRegister(float[] columns, int from, float[] tables, int at) {
    FloatVector a = FloatVector.fromArray(FLOATS, columns, from);
    FloatVector b = FloatVector.fromArray(FLOATS, columns, from + ROWS);
    FloatVector c = FloatVector.fromArray(FLOATS, columns, from + 2 * ROWS);
    FloatVector d = FloatVector.fromArray(FLOATS, columns, from + 3 * ROWS);
    FloatVector e = FloatVector.fromArray(FLOATS, columns, from + 4 * ROWS);
    FloatVector sum = a.add(b), difference = b.sub(a);
    FloatVector low0 = c.add(sum), low1 = c.add(difference);
    FloatVector low2 = c.sub(difference), low3 = c.sub(sum);
    for (int high = 0; high < 4; high++) {
      FloatVector rest = d.mul(1f - 2 * (high & 1)).add(e.mul(1f - (high & 2)));
      int to = at + 8 * high * ROWS;
      AS_FLOATS.cast(rest.add(low0)).intoArray(tables, to);
      AS_FLOATS.cast(rest.add(low1)).intoArray(tables, to + ROWS);
      AS_FLOATS.cast(rest.add(low2)).intoArray(tables, to + 2 * ROWS);
      AS_FLOATS.cast(rest.add(low3)).intoArray(tables, to + 3 * ROWS);
      AS_FLOATS.cast(rest.sub(low3)).intoArray(tables, to + 4 * ROWS);
      AS_FLOATS.cast(rest.sub(low2)).intoArray(tables, to + 5 * ROWS);
      AS_FLOATS.cast(rest.sub(low1)).intoArray(tables, to + 6 * ROWS);
      AS_FLOATS.cast(rest.sub(low0)).intoArray(tables, to + 7 * ROWS);
    }
  }

  @Override
  public void sumRowTables(int[] picks, float[] tables, float[] sums) {
    for (int output = 0; output < picks.length; output++) {
      int word = picks[output];
      int to = output * ROWS;
      FloatVector sum0 = FloatVector.fromArray(FLOATS, sums, to);
      FloatVector sum1 = FloatVector.fromArray(FLOATS, sums, to + LANES);
      FloatVector sum2 = FloatVector.fromArray(FLOATS, sums, to + 2 * LANES);
      // Written out, because the loop that C2 makes of six rounds is a third slower.
      int at = entry(word, 0);
      sum0 = sum0.add(FloatVector.fromArray(FLOATS, tables, at));
      sum1 = sum1.add(FloatVector.fromArray(FLOATS, tables, at + LANES));
      sum2 = sum2.add(FloatVector.fromArray(FLOATS, tables, at + 2 * LANES));
      at = entry(word, 1);
      sum0 = sum0.add(FloatVector.fromArray(FLOATS, tables, at));
      sum1 = sum1.add(FloatVector.fromArray(FLOATS, tables, at + LANES));
      sum2 = sum2.add(FloatVector.fromArray(FLOATS, tables, at + 2 * LANES));
      at = entry(word, 2);
      sum0 = sum0.add(FloatVector.fromArray(FLOATS, tables, at));
      sum1 = sum1.add(FloatVector.fromArray(FLOATS, tables, at + LANES));
      sum2 = sum2.add(FloatVector.fromArray(FLOATS, tables, at + 2 * LANES));
      at = entry(word, 3);
      sum0 = sum0.add(FloatVector.fromArray(FLOATS, tables, at));
      sum1 = sum1.add(FloatVector.fromArray(FLOATS, tables, at + LANES));
      sum2 = sum2.add(FloatVector.fromArray(FLOATS, tables, at + 2 * LANES));
      at = entry(word, 4);
      sum0 = sum0.add(FloatVector.fromArray(FLOATS, tables, at));
      sum1 = sum1.add(FloatVector.fromArray(FLOATS, tables, at + LANES));
      sum2 = sum2.add(FloatVector.fromArray(FLOATS, tables, at + 2 * LANES));
      at = entry(word, 5);
      sum0 = sum0.add(FloatVector.fromArray(FLOATS, tables, at));
      sum1 = sum1.add(FloatVector.fromArray(FLOATS, tables, at + LANES));
      sum2 = sum2.add(FloatVector.fromArray(FLOATS, tables, at + 2 * LANES));
      AS_FLOATS.cast(sum0).intoArray(sums, to);
      AS_FLOATS.cast(sum1).intoArray(sums, to + LANES);
      AS_FLOATS.cast(sum2).intoArray(sums, to + 2 * LANES);
    }
  }

  private static int entry(int word, int table) {
    return table * TABLE + (word >>> (table * ROW_TABLE_INPUTS) & (ENTRIES - 1)) * ROWS;
  }
}
