package io.github.jlann.index.internal.ivf;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.quantization.CodedCells;
import io.github.jlann.index.internal.quantization.FineCodes;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An inverted file: points clustered into cells, each point coded by its residual from the cell's
 * centroid. An entry takes one <em>slot</em>, and 16 slots make a <em>block</em>, which is scanned
 * at once. Each cell starts a new block, so its last block may have unused slots.
 *
 * @param format how a block of {@code codes} is laid out
 * @param centroids the centroids as points, or the same object as {@code centroidSketches} where
 *     the transform keeps distances
 * @param centroidBytes the centroids again, at one byte a coordinate; valid for the cells with a
 *     {@link CellShape#centroidStep}
 * @param fine a second, longer code for each slot, or null if the first is long enough
 * @param ids an int for each slot: the number of the point that is coded there
 */
public record CellTable(
    CodeFormat format,
    List<CellShape> shapes,
    FloatRows centroids,
    MemorySegment centroidBytes,
    FloatRows centroidSketches,
    MemorySegment codes,
    @Nullable FineCodes fine,
    MemorySegment ids)
    implements CodedCells {

  public CellTable {
    assert centroids.count() == shapes.size() && centroidSketches.count() == shapes.size();
    assert areBackToBack(shapes);
    assert codes.byteSize() >= blocks(shapes) * format.blockBytes();
    assert ids.byteSize() >= blocks(shapes) * BLOCK * Integer.BYTES;
  }

  private static boolean areBackToBack(List<CellShape> shapes) {
    long next = 0;
    for (CellShape shape : shapes) {
      if (shape.firstBlock() != next) {
        return false;
      }
      next += Math.ceilDiv(shape.entries(), BLOCK);
    }
    return true;
  }

  private static long blocks(List<CellShape> shapes) {
    return shapes.stream().mapToLong(shape -> Math.ceilDiv(shape.entries(), BLOCK)).sum();
  }

  /** The number of cells. */
  public int count() {
    return shapes.size();
  }

  /** The number of primary entries, which is the number of points. */
  public int primaryCount() {
    return shapes.stream().mapToInt(CellShape::primaries).sum();
  }

  @Override
  public CellShape shape(int cell) {
    return shapes.get(cell);
  }

  /** The exact key of a cell's centroid. */
  public float centroidKey(Probe probe, int cell) {
    float[] x = centroidsAreSketches() ? probe.sketch() : probe.point();
    CellShape shape = shape(cell);
    return probe.readsBytesOf(shape)
        ? DistanceKernels.BEST.squaredDistanceToBytes(
            x, centroidBytes, (long) cell * x.length, shape.centroidStep())
        : probe.centroidKey(x, centroids, cell);
  }

  /** The number of the point that an entry stands for. */
  public int id(CellShape shape, int entry) {
    return ids.getAtIndex(INT, (long) shape.firstBlock() * BLOCK + entry);
  }

  /** The numbers of the points whose primary entry is in a cell. */
  public int[] primaries(CellShape shape) {
    return IntStream.range(0, shape.primaries()).map(entry -> id(shape, entry)).toArray();
  }

  /** The number of slots in the largest cell. */
  public int maxSlots() {
    return slots(shapes.stream().mapToInt(CellShape::entries).max().orElse(0));
  }

  /** The number of slots that this many entries take, in whole blocks. */
  public static int slots(int entries) {
    return Math.ceilDiv(entries, BLOCK) * BLOCK;
  }

  /** Whether {@link #centroids} are to be compared with a sketch, and not with a point. */
  @SuppressWarnings("ReferenceEquality")
  public boolean centroidsAreSketches() {
    return centroids == centroidSketches;
  }

  public long sizeInBytes() {
    return (long) count() * CellShape.BYTES
        + centroids.memory().byteSize()
        + centroidBytes.byteSize()
        + (centroidsAreSketches() ? 0 : centroidSketches.memory().byteSize())
        + codes.byteSize()
        + (fine == null ? 0 : fine.memory().byteSize())
        + ids.byteSize();
  }
}
