package io.github.jlann.index.internal.build.graph;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.graph.NodeHeads;
import io.github.jlann.index.internal.quantization.SignCodes;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.code.SignLookup;
import io.github.jlann.kernels.internal.selection.SortKeys;
import java.lang.foreign.MemorySegment;

/** Writes nodes in the layout of {@link Graph}. For one thread. */
final class NodeEncoder {
  private final NodeHeads heads;
  private final Geometry geometry;
  private final int degree;
  private final float[] own;
  private final float[] other;
  private final int[] words;
  private final float[] sums = new float[2];

  NodeEncoder(NodeHeads heads, Geometry geometry, int degree) {
    this.heads = heads;
    this.geometry = geometry;
    this.degree = degree;
    own = new float[heads.width()];
    other = new float[heads.width()];
    words = new int[heads.width() / Integer.SIZE];
  }

  void write(int node, long[] edges, int count, MemorySegment out, long at) {
    int width = heads.width();
    MemorySegment.copy(heads.memory(), heads.at(node), out, at, NodeHeads.bytes(width));
    heads.readSketch(node, own);
    for (int edge = 0; edge < degree; edge++) {
      int neighbour = edge < count ? SortKeys.id(edges[edge]) : node;
      long block = at + Graph.codesOffset(width) + (long) (edge / BLOCK) * Graph.blockBytes(width);
      encode(node, neighbour, edge % BLOCK, out, block);
      out.set(
          INT, at + Graph.neighboursOffset(width, degree) + (long) edge * Integer.BYTES, neighbour);
    }
  }

  private void encode(int node, int neighbour, int slot, MemorySegment out, long block) {
    heads.readSketch(neighbour, other);
    SignCodeKernels.BEST.signs(other, own, words, sums);
    SignLookup.writeSigns(words, slot, out, block);
    float squared = heads.squaredDistance(own, neighbour);
    float factor = SignCodes.factor(squared, sums[0]);
    long factorAt = block + (long) heads.width() / Byte.SIZE * BLOCK + (long) slot * Float.BYTES;
    out.set(FLOAT, factorAt, factor);
    out.set(
        FLOAT,
        factorAt + BLOCK * Float.BYTES,
        geometry.codeConstant(
            squared, factor, sums[1], heads.alongMean(neighbour) - heads.alongMean(node)));
  }
}
