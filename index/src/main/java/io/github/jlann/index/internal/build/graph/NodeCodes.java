package io.github.jlann.index.internal.build.graph;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.graph.NodeHeads;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.quantization.CodedCells;
import io.github.jlann.index.internal.quantization.SignCodes;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.kernels.internal.concurrent.Workers;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;

/**
 * The entries of a segment's cells, coded again for the build of its graph. Whatever the segment's
 * own metric and codes, these are sign codes for plain distances between the nodes' sketches.
 *
 * @param centroidSketches padded like those sketches
 * @param nodes an int for each slot: its node
 */
record NodeCodes(
    CellTable cells,
    SignCodes format,
    FloatRows centroidSketches,
    MemorySegment codes,
    MemorySegment nodes)
    implements CodedCells {

  static NodeCodes write(CellTable cells, NodeHeads heads, Storage scratch, Workers workers) {
    int width = heads.width();
    FloatRows centroids = FloatRows.allocate(cells.count(), width, scratch);
    float[] padded = new float[width];
    for (int cell = 0; cell < cells.count(); cell++) {
      cells.centroidSketches().get(cell, padded);
      centroids.set(cell, padded, 0);
    }
    int[] nodeOfRow = new int[heads.count()];
    for (int node = 0; node < nodeOfRow.length; node++) {
      nodeOfRow[heads.row(node)] = node;
    }
    int[] cellOfBlock =
        IntStream.range(0, cells.count())
            .flatMap(
                cell ->
                    IntStream.range(0, Math.ceilDiv(cells.shape(cell).entries(), BLOCK))
                        .map(block -> cell))
            .toArray();
    Windows blocks = new Windows(cellOfBlock.length, workers);
    MemorySegment nodes =
        blocks.fill(
            scratch,
            BLOCK * Integer.BYTES,
            (window, firstBlock) ->
                (from, to) -> {
                  for (long slot = (long) from * BLOCK; slot < (long) to * BLOCK; slot++) {
                    int row = cells.ids().getAtIndex(INT, (long) firstBlock * BLOCK + slot);
                    window.setAtIndex(INT, slot, nodeOfRow[row]);
                  }
                });
    SignCodes format = SignCodes.ofSketches(width);
    MemorySegment codes =
        blocks.fill(
            scratch,
            (int) format.blockBytes(),
            (window, firstBlock) -> {
              CodeFormat.Writer writer = format.newWriter(window);
              float[] centroid = new float[width];
              float[] sketch = new float[width];
              return (from, to) -> {
                for (int block = from; block < to; block++) {
                  centroids.get(cellOfBlock[firstBlock + block], centroid);
                  for (long slot = (long) block * BLOCK; slot < (block + 1L) * BLOCK; slot++) {
                    int node = nodes.getAtIndex(INT, (long) firstBlock * BLOCK + slot);
                    heads.readSketch(node, sketch);
                    writer.write(slot, sketch, centroid, heads.squaredDistance(centroid, node), 0);
                  }
                }
              };
            });
    return new NodeCodes(cells, format, centroids, codes, nodes);
  }

  /** About the room that a row's two entries take. */
  static int bytesPerRow(int width) {
    return 2 * (Integer.BYTES + (int) SignCodes.ofSketches(width).blockBytes() / BLOCK);
  }

  int node(CellShape cell, int entry) {
    return nodes.getAtIndex(INT, (long) cell.firstBlock() * BLOCK + entry);
  }

  @Override
  public CellShape shape(int cell) {
    return cells.shape(cell);
  }
}
