package io.github.jlann.embed.internal.kernels;

import java.lang.foreign.MemorySegment;

/** The kernels in plain Java: the fallback, and the reference for tests. */
sealed class ScalarKernels implements Kernels permits FusedScalarKernels {
  @Override
  public int lanes() {
    return ScalarTransforms.LANES;
  }

  @Override
  public void hadamard(float[] in, float[] signs, int size, float[] out, int at) {
    ScalarTransforms.hadamard(in, signs, size, out, at);
  }

  @Override
  public void hadamardAcross(float[] x, int at, int length, int section) {
    ScalarTransforms.laterStages(x, at, length, section, length);
  }

  @Override
  public void hartleyButterflies(float[] x, int[] places, float[] factors) {
    ScalarStrips.hartleyButterflies(x, places, factors);
  }

  @Override
  public void addStripPairs(float[] x, int[] places, float[] weights, float[] sums) {
    ScalarStrips.addPairs(x, places, weights, sums);
  }

  @Override
  public void gatherSums(float[] x, int[] columns, float[] weights, float[] out, int outAt) {
    ScalarStrips.gatherSums(x, columns, weights, out, outAt);
  }

  @Override
  public Kernels fused() {
    return new FusedScalarKernels();
  }

  @Override
  public void butterfly(float[] x, int half, float scale) {
    ScalarTransforms.butterfly(x, 0, half, half, scale);
  }

  @Override
  public void addScaled(
      float[] a, int aAt, float factor, float[] b, int bAt, float[] out, int outAt, int length) {
    ScalarTransforms.addScaled(a, aAt, factor, b, bAt, out, outAt, length);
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
    ScalarTransforms.multiplyRow(x, xAt, panel, depth, out, outAt);
  }

  @Override
  public void signTables(float[] x, int xAt, int count, float[] tables, int tablesAt) {
    ScalarTransforms.signTables(x, xAt, count, tables, tablesAt);
  }

  @Override
  public void sumTablesRow(int[] picks, float[] tables, float[] out, int outAt) {
    ScalarTransforms.sumTables(picks, tables, 0, out, outAt);
  }

  @Override
  public void sumTablesTile(
      int[] picks, float[] tables, int tablesStride, float[] out, int outAt, int outStride) {
    for (int row = 0; row < TABLE_TILE_ROWS; row++) {
      ScalarTransforms.sumTables(picks, tables, row * tablesStride, out, outAt + row * outStride);
    }
  }

  @Override
  public double squaredNorm(float[] x, int at, int length) {
    return ScalarDistances.squaredNorm(x, at, length);
  }

  @Override
  public float squaredDistance(float[] x, MemorySegment rows, long at) {
    return ScalarDistances.squaredDistance(x, rows, at, 0);
  }

  @Override
  public float dot(float[] x, MemorySegment rows, long at) {
    return ScalarDistances.dot(x, rows, at, 0);
  }

  @Override
  public float l1Distance(float[] x, MemorySegment rows, long at) {
    return ScalarDistances.l1Distance(x, rows, at, 0);
  }

  @Override
  public float squaredDistanceToBytes(float[] x, MemorySegment rows, long at, float scale) {
    return ScalarDistances.squaredDistanceToBytes(x, rows, at, scale, 0);
  }

  @Override
  public float l1DistanceToBytes(float[] x, MemorySegment rows, long at, float scale) {
    return ScalarDistances.l1DistanceToBytes(x, rows, at, scale, 0);
  }

  @Override
  public double exactSquaredDistance(double[] x, MemorySegment rows, long at) {
    return ScalarDistances.exactSquaredDistance(x, rows, at, 0);
  }

  @Override
  public double exactDot(double[] x, MemorySegment rows, long at) {
    return ScalarDistances.exactDot(x, rows, at, 0);
  }

  @Override
  public double exactDotWithUnit(double[] x, MemorySegment rows, long at) {
    return ScalarDistances.exactDotWithUnit(x, rows, at, 0, 0, 0);
  }

  @Override
  public double exactL1Distance(double[] x, MemorySegment rows, long at) {
    return ScalarDistances.exactL1Distance(x, rows, at, 0);
  }

  @Override
  public float subtract(float[] x, MemorySegment rows, long at, float[] out) {
    return ScalarDistances.subtract(x, rows, at, out, 0);
  }

  @Override
  public void signs(float[] x, float[] centre, int[] words, float[] sums) {
    ScalarSignCodes.signs(x, centre, words, sums);
  }

  @Override
  public void roundToPlanes(float[] x, float scale, int[] planes, float[] sums) {
    ScalarSignCodes.roundToPlanes(x, scale, planes, sums);
  }

  @Override
  public void scanSigns(
      MemorySegment codes, long at, int blocks, SignScan scan, float[] out, int outAt) {
    ScalarSignCodes.scan(codes, at, blocks, scan, out, outAt);
  }

  @Override
  public float sumWhereSet(float[] x, MemorySegment words, long at) {
    return ScalarSignCodes.sumWhereSet(x, words, at);
  }

  @Override
  public float min(float[] values, int at, int length) {
    return ScalarSelection.min(values, at, length);
  }

  @Override
  public int countAtMost(float[] values, int length, float limit) {
    return ScalarSelection.countAtMost(values, 0, length, limit);
  }

  @Override
  public int findAtMost(float[] values, int at, int length, float limit, int[] offsets) {
    return ScalarSelection.findAtMost(values, at, 0, length, limit, offsets, 0);
  }
}
