package io.github.jlann.index.internal;

import static io.github.jlann.embed.internal.kernels.Kernels.BLOCK;
import static io.github.jlann.embed.internal.kernels.Layouts.INT;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Points grouped in cells, each coded by its residual from the cell's centre. A cell's entries fill
 * whole blocks of 16 slots, the last of which may be partly unused.
 *
 * @param format how a block of {@code codes} is laid out
 * @param centres the centres as points, or the same object as {@code centreSketches} where
 *     distances between sketches serve as well
 * @param centreBytes the centres again, at a byte a coordinate, for cells that have a step
 * @param fine a second code for each slot, where that pays
 * @param ids an int for each slot: the number of the point that is coded there
 */
public record CellTable(
    CodeFormat format,
    List<CellShape> shapes,
    FloatRows centres,
    MemorySegment centreBytes,
    FloatRows centreSketches,
    MemorySegment codes,
    @Nullable FineCodes fine,
    MemorySegment ids) {

  public int count() {
    return shapes.size();
  }

  public CellShape shape(int cell) {
    return shapes.get(cell);
  }

  /** The number of the point that an entry stands for. */
  public int id(CellShape shape, int entry) {
    return ids.getAtIndex(INT, (long) shape.firstBlock() * BLOCK + entry);
  }

  /** The numbers of the points whose home is a cell. */
  public int[] members(CellShape shape) {
    return IntStream.range(0, shape.members()).map(entry -> id(shape, entry)).toArray();
  }

  /** The slots of the largest cell. */
  public int maxSlots() {
    return slots(shapes.stream().mapToInt(CellShape::entries).max().orElse(0));
  }

  /** The slots that this many entries take. */
  public static int slots(int entries) {
    return Math.ceilDiv(entries, BLOCK) * BLOCK;
  }

  @SuppressWarnings("ReferenceEquality")
  public boolean centresAreSketches() {
    return centres == centreSketches;
  }

  long sizeInBytes() {
    return (long) count() * CellShape.BYTES
        + centres.memory().byteSize()
        + centreBytes.byteSize()
        + (centresAreSketches() ? 0 : centreSketches.memory().byteSize())
        + codes.byteSize()
        + (fine == null ? 0 : fine.memory().byteSize())
        + ids.byteSize();
  }
}
