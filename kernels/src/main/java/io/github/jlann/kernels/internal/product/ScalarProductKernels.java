package io.github.jlann.kernels.internal.product;

import java.util.Arrays;

/** The products, without SIMD. */
sealed class ScalarProductKernels implements ProductKernels permits FusedScalarKernels {
  /**
   * Scalar code has no registers to fit, but the packed layouts need a width. This one lets a sign
   * table cover the most inputs.
   */
  static final int LANES = 16;

  private static final int PICK_BITS = 4;
  private static final int WORD_TABLES = Integer.SIZE / PICK_BITS;

  private static final int ROWS = ROW_TABLE_REGISTERS * LANES;
  private static final int ENTRIES = 1 << ROW_TABLE_INPUTS;
  private static final int TABLE = ENTRIES * ROWS;

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public ProductKernels fused() {
    return new FusedScalarKernels();
  }

  @Override
  public void addScaled(
      float[] a, int aAt, float factor, float[] b, int bAt, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out[outAt + i] = a[aAt + i] + factor * b[bAt + i];
    }
  }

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
    for (int row = 0; row < TILE_ROWS; row++) {
      multiplyRow(x, xAt + row * xStride, panel, depth, out, outAt + row * outStride);
    }
  }

  @Override
  public void multiplyRow(float[] x, int xAt, float[] panel, int depth, float[] out, int outAt) {
    for (int column = 0; column < 2 * LANES; column += 4) {
      int to = outAt + column;
      float a = out[to], b = out[to + 1], c = out[to + 2], d = out[to + 3];
      for (int j = 0; j < depth; j++) {
        float input = x[xAt + j];
        int from = j * 2 * LANES + column;
        a += input * panel[from];
        b += input * panel[from + 1];
        c += input * panel[from + 2];
        d += input * panel[from + 3];
      }
      out[to] = a;
      out[to + 1] = b;
      out[to + 2] = c;
      out[to + 3] = d;
    }
  }

  @Override
  public void signTables(float[] x, int xAt, int count, float[] tables, int tablesAt) {
    for (int t = 0; t < count; t++) {
      int table = tablesAt + t * LANES;
      tables[table] = 0;
      for (int bit = 0; bit < PICK_BITS; bit++) {
        float input = x[xAt + t * PICK_BITS + bit];
        for (int entry = table; entry < table + (1 << bit); entry++) {
          tables[entry + (1 << bit)] = tables[entry] - input;
          tables[entry] += input;
        }
      }
    }
  }

  @Override
  public void sumTablesRow(int[] picks, float[] tables, float[] out, int outAt) {
    sumTables(picks, tables, 0, out, outAt);
  }

  @Override
  public void sumTablesTile(
      int[] picks, float[] tables, int tablesStride, float[] out, int outAt, int outStride) {
    for (int row = 0; row < TABLE_TILE_ROWS; row++) {
      sumTables(picks, tables, row * tablesStride, out, outAt + row * outStride);
    }
  }

  private static void sumTables(int[] picks, float[] tables, int tablesAt, float[] out, int outAt) {
    for (int i = 0; i < picks.length; i++) {
      int word = picks[i];
      int table = tablesAt + i / (4 * LANES) * WORD_TABLES * LANES;
      float sum = 0;
      for (int t = 0; t < WORD_TABLES; t++) {
        sum += tables[table + t * LANES + (word >>> (t * PICK_BITS) & (LANES - 1))];
      }
      out[outAt + i % (4 * LANES)] += sum;
    }
  }

  @Override
  public void rowTables(float[] columns, float[] tables) {
    for (int t = 0; t < WORD_ROW_TABLES; t++) {
      Arrays.fill(tables, t * TABLE, t * TABLE + ROWS, 0);
      for (int bit = 0; bit < ROW_TABLE_INPUTS; bit++) {
        int column = (t * ROW_TABLE_INPUTS + bit) * ROWS;
        int half = ROWS << bit;
        for (int entry = t * TABLE; entry < t * TABLE + half; entry += ROWS) {
          for (int row = 0; row < ROWS; row++) {
            tables[entry + half + row] = tables[entry + row] - columns[column + row];
            tables[entry + row] += columns[column + row];
          }
        }
      }
    }
  }

  @Override
  public void sumRowTables(int[] picks, float[] tables, float[] sums) {
    for (int output = 0; output < picks.length; output++) {
      for (int t = 0; t < WORD_ROW_TABLES; t++) {
        int at = t * TABLE + (picks[output] >>> (t * ROW_TABLE_INPUTS) & (ENTRIES - 1)) * ROWS;
        for (int row = 0; row < ROWS; row++) {
          sums[output * ROWS + row] += tables[at + row];
        }
      }
    }
  }
}
