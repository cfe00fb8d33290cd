package io.github.jlann.embed.internal.kernels;

import java.lang.foreign.MemorySegment;

/** The kernels on the Vector API, at the register width of this JVM. */
final class VectorKernels implements Kernels {
  @Override
  public int lanes() {
    return Lanes.LANES;
  }

  @Override
  public void hadamard(float[] in, float[] signs, int size, float[] out, int at) {
    if (size < VectorHadamard.MIN_LENGTH) {
      ScalarTransforms.hadamard(in, signs, size, out, at);
    } else {
      VectorHadamard.transform(in, signs, size, out, at);
    }
  }

  @Override
  public void hadamardAcross(float[] x, int at, int length, int section) {
    VectorHadamard.laterStages(x, at, length, section, length);
  }

  @Override
  public void hartleyButterflies(float[] x, int[] places, float[] factors) {
    VectorStrips.hartleyButterflies(x, places, factors);
  }

  @Override
  public void addStripPairs(float[] x, int[] places, float[] weights, float[] sums) {
    VectorStrips.addPairs(x, places, weights, sums);
  }

  @Override
  public void gatherSums(float[] x, int[] columns, float[] weights, float[] out, int outAt) {
    VectorStrips.gatherSums(x, columns, weights, out, outAt);
  }

  @Override
  public Kernels fused() {
    return this;
  }

  @Override
  public void butterfly(float[] x, int half, float scale) {
    VectorHadamard.butterfly(x, 0, half, scale);
  }

  @Override
  public void addScaled(
      float[] a, int aAt, float factor, float[] b, int bAt, float[] out, int outAt, int length) {
    VectorProducts.addScaled(a, aAt, factor, b, bAt, out, outAt, length);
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
    VectorProducts.multiplyTile(x, xAt, xStride, panel, depth, out, outAt, outStride);
  }

  @Override
  public void multiplyRow(float[] x, int xAt, float[] panel, int depth, float[] out, int outAt) {
    VectorProducts.multiplyRow(x, xAt, panel, depth, out, outAt);
  }

  @Override
  public void signTables(float[] x, int xAt, int count, float[] tables, int tablesAt) {
    VectorSignTables.build(x, xAt, count, tables, tablesAt);
  }

  @Override
  public void sumTablesRow(int[] picks, float[] tables, float[] out, int outAt) {
    VectorSignTables.sumRow(picks, tables, out, outAt);
  }

  @Override
  public void sumTablesTile(
      int[] picks, float[] tables, int tablesStride, float[] out, int outAt, int outStride) {
    VectorSignTables.sumTile(picks, tables, tablesStride, out, outAt, outStride);
  }

  @Override
  public double squaredNorm(float[] x, int at, int length) {
    return VectorExactDistances.squaredNorm(x, at, length);
  }

  @Override
  public float squaredDistance(float[] x, MemorySegment rows, long at) {
    return VectorDistances.squaredDistance(x, rows, at);
  }

  @Override
  public float dot(float[] x, MemorySegment rows, long at) {
    return VectorDistances.dot(x, rows, at);
  }

  @Override
  public float l1Distance(float[] x, MemorySegment rows, long at) {
    return VectorDistances.l1Distance(x, rows, at);
  }

  @Override
  public float squaredDistanceToBytes(float[] x, MemorySegment rows, long at, float scale) {
    return VectorDistances.squaredDistanceToBytes(x, rows, at, scale);
  }

  @Override
  public float l1DistanceToBytes(float[] x, MemorySegment rows, long at, float scale) {
    return VectorDistances.l1DistanceToBytes(x, rows, at, scale);
  }

  @Override
  public double exactSquaredDistance(double[] x, MemorySegment rows, long at) {
    return VectorExactDistances.squaredDistance(x, rows, at);
  }

  @Override
  public double exactDot(double[] x, MemorySegment rows, long at) {
    return VectorExactDistances.dot(x, rows, at);
  }

  @Override
  public double exactDotWithUnit(double[] x, MemorySegment rows, long at) {
    return VectorExactDistances.dotWithUnit(x, rows, at);
  }

  @Override
  public double exactL1Distance(double[] x, MemorySegment rows, long at) {
    return VectorExactDistances.l1Distance(x, rows, at);
  }

  @Override
  public float subtract(float[] x, MemorySegment rows, long at, float[] out) {
    return VectorDistances.subtract(x, rows, at, out);
  }

  @Override
  public void signs(float[] x, float[] centre, int[] words, float[] sums) {
    VectorSignCodes.signs(x, centre, words, sums);
  }

  @Override
  public void roundToPlanes(float[] x, float scale, int[] planes, float[] sums) {
    VectorSignCodes.roundToPlanes(x, scale, planes, sums);
  }

  @Override
  public void scanSigns(
      MemorySegment codes, long at, int blocks, SignScan scan, float[] out, int outAt) {
    VectorSignCodes.scan(codes, at, blocks, scan, out, outAt);
  }

  @Override
  public float sumWhereSet(float[] x, MemorySegment words, long at) {
    return VectorSignCodes.sumWhereSet(x, words, at);
  }

  @Override
  public float min(float[] values, int at, int length) {
    return VectorSelection.min(values, at, length);
  }

  @Override
  public int countAtMost(float[] values, int length, float limit) {
    return VectorSelection.countAtMost(values, length, limit);
  }

  @Override
  public int findAtMost(float[] values, int at, int length, float limit, int[] offsets) {
    return VectorSelection.findAtMost(values, at, length, limit, offsets);
  }
}
