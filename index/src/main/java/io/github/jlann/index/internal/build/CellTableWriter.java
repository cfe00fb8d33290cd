package io.github.jlann.index.internal.build;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.quantization.FineCodes;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.index.internal.sketch.SharedMaps;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.io.Reader;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts the centroid of each cell at the mean of its primary entries, and encodes its entries. */
final class CellTableWriter {
  private static final int CELLS_PER_GROUP = 80;
  private static final int CELLS_PER_TASK = 4;

  private final Sketches sketches;
  private final Partition partition;
  private final CodeFormat format;
  private final BitSet heldOut;
  private final Storage storage;

  /** The partition's number for each cell of the table, which leaves out empty cells. */
  private final int[] labels;

  private final int[] firstBlocks;
  private final CellShape[] shapes;
  private final FloatRows centroidSketches;
  private final FloatRows centroids;
  private final MemorySegment centroidBytes;
  private final @Nullable TransformSpec fineRotation;

  /** Points in {@code heldOut} are encoded, but do not count towards their centroid. */
  CellTableWriter(
      Sketches sketches,
      Partition partition,
      CodeFormat format,
      @Nullable TransformSpec fineRotation,
      BitSet heldOut,
      Storage storage) {
    this.storage = storage;
    this.sketches = sketches;
    this.partition = partition;
    this.format = format;
    this.fineRotation = fineRotation;
    this.heldOut = heldOut;
    labels =
        IntStream.range(0, partition.primaries().count())
            .filter(label -> partition.primaries().size(label) > 0)
            .toArray();
    firstBlocks = new int[labels.length + 1];
    for (int cell = 0; cell < labels.length; cell++) {
      int entries =
          partition.primaries().size(labels[cell]) + partition.spills().size(labels[cell]);
      firstBlocks[cell + 1] = firstBlocks[cell] + Math.ceilDiv(entries, BLOCK);
    }
    shapes = new CellShape[labels.length];
    centroidSketches = FloatRows.allocate(labels.length, sketches.dimension(), storage);
    centroids =
        sketches.standForPoints()
            ? centroidSketches
            : FloatRows.allocate(labels.length, sketches.pointDimension(), storage);
    centroidBytes = storage.allocate((long) labels.length * centroids.dimension());
  }

  /**
   * Builds the table that routes a query. It clusters the centroids into groups, and encodes each
   * against the centroid of its group, as a row is encoded in a cell.
   */
  static CellTable group(
      FloatRows centroids,
      CodeFormat format,
      SeededRandom random,
      Storage storage,
      Workers workers) {
    int groups = Math.max(1, centroids.count() / CELLS_PER_GROUP);
    Sketches sketches = Sketches.of(centroids);
    Partition partition =
        new Partitioner(sketches, random, workers)
            .partition(random.sample(centroids.count(), centroids.count()), groups, false);
    return new CellTableWriter(sketches, partition, format, null, new BitSet(), storage)
        .write(workers);
  }

  CellTable write(Workers workers) {
    long codeBytes = format.blockBytes();
    long fineBytes = fineRotation == null ? 0 : (long) BLOCK * FineCodes.slotBytes(fineRotation);
    long idBytes = BLOCK * Integer.BYTES;
    Storage.Run codes = storage.newRun(firstBlocks[labels.length] * codeBytes);
    Storage.Run fine = storage.newRun(firstBlocks[labels.length] * fineBytes);
    Storage.Run ids = storage.newRun(firstBlocks[labels.length] * idBytes);
    for (int first = 0; first < labels.length; ) {
      int end = windowEnd(first, storage.windowBytes() / Math.max(codeBytes, fineBytes));
      int blocks = firstBlocks[end] - firstBlocks[first];
      Window window =
          new Window(
              first,
              codes.nextWindow(blocks * codeBytes),
              fineCodesIn(fine.nextWindow(blocks * fineBytes)),
              ids.nextWindow(blocks * idBytes));
      workers.forEach(end - first, CELLS_PER_TASK, () -> new CellWriter(window));
      first = end;
    }
    return new CellTable(
        format,
        List.of(shapes),
        centroids,
        centroidBytes,
        centroidSketches,
        codes.toMemory(),
        fineCodesIn(fine.toMemory()),
        ids.toMemory());
  }

  /** The end of the shortest run of cells that holds this many blocks. */
  private int windowEnd(int first, long blocks) {
    int end = first + 1;
    while (end < labels.length && firstBlocks[end] - firstBlocks[first] < blocks) {
      end++;
    }
    return end;
  }

  private @Nullable FineCodes fineCodesIn(MemorySegment memory) {
    return fineRotation == null
        ? null
        : new FineCodes(fineRotation, SharedMaps.of(fineRotation), memory);
  }

  /** The memory for a run of cells. */
  private record Window(
      int firstCell, MemorySegment codes, @Nullable FineCodes fine, MemorySegment ids) {}

  /** Encodes cells on one thread. */
  private final class CellWriter implements Workers.Range {
    private final Sketches.Reader reader = sketches.new Reader();
    private final Window window;
    private final CodeFormat.Writer writer;
    private final FineCodes.@Nullable Writer fineWriter;
    private final float[] point = new float[sketches.pointDimension()];
    private final float[] sketch = new float[sketches.dimension()];
    private final float[] centroidSketch = new float[sketch.length];

    /** The point or its sketch: whichever {@code centroids} is measured against. */
    private final float[] measured = sketches.standForPoints() ? sketch : point;

    private final Mean mean = new Mean(point.length);
    private final CentroidRounding rounding = new CentroidRounding(measured.length);

    CellWriter(Window window) {
      this.window = window;
      writer = format.newWriter(window.codes());
      FineCodes fine = window.fine();
      fineWriter = fine == null ? null : fine.new Writer(sketches.geometry());
    }

    @Override
    public void run(int from, int to) {
      for (int cell = from; cell < to; cell++) {
        writeCell(window.firstCell() + cell);
      }
    }

    private void writeCell(int cell) {
      int[] primaries = partition.primaries().get(labels[cell]);
      int[] spills = partition.spills().get(labels[cell]);
      CellExtent extent = writeCentroid(cell, primaries);
      long slot = (long) (firstBlocks[cell] - firstBlocks[window.firstCell()]) * BLOCK;
      for (int primary : primaries) {
        float squaredResidual = read(primary, cell);
        float alongMean = reader.alongMean(point);
        writeEntry(slot++, primary, squaredResidual, alongMean);
        extent.addPrimary(squaredResidual, alongMean);
      }
      for (int spilled : spills) {
        float squaredResidual = read(spilled, cell);
        writeEntry(slot++, spilled, squaredResidual, reader.alongMean(point));
        extent.addSpilled(squaredResidual);
      }
      assert slot <= (long) (firstBlocks[cell + 1] - firstBlocks[window.firstCell()]) * BLOCK
          : "the entries overran their cell";
      shapes[cell] = extent.toShape(firstBlocks[cell]);
    }

    private CellExtent writeCentroid(int cell, int[] primaries) {
      float[] centroid = meanOf(primaries);
      if (sketches.standForPoints()) {
        reader.sketch(centroid, centroidSketch);
        centroid = centroidSketch;
      }
      centroids.set(cell, centroid, 0);
      float step = rounding.round(centroid, read(primaries[primaries.length / 2], cell));
      centroids.set(cell, centroid, 0);
      MemorySegment.copy(
          rounding.bytes(),
          0,
          centroidBytes,
          ValueLayout.JAVA_BYTE,
          (long) cell * centroid.length,
          centroid.length);
      if (!sketches.standForPoints()) {
        reader.sketch(centroid, centroidSketch);
        centroidSketches.set(cell, centroidSketch, 0);
      }
      if (fineWriter != null) {
        fineWriter.startCell(centroid);
      }
      return new CellExtent(step, (float) Frame.length(centroid));
    }

    private float[] meanOf(int[] primaries) {
      boolean anyFitted = Arrays.stream(primaries).anyMatch(primary -> !heldOut.get(primary));
      for (int primary : primaries) {
        if (!anyFitted || !heldOut.get(primary)) {
          reader.readPoint(primary, point);
          mean.add(point);
        }
      }
      return mean.finish();
    }

    /** Reads a point and its sketch, and returns its squared distance from a centroid. */
    private float read(int id, int cell) {
      reader.readPoint(id, point);
      reader.readSketch(id, point, sketch);
      return DistanceKernels.BEST.squaredDistance(measured, centroids.memory(), centroids.at(cell));
    }

    private void writeEntry(long slot, int id, float squaredResidual, float alongMean) {
      writer.write(slot, sketch, centroidSketch, squaredResidual, alongMean);
      if (fineWriter != null) {
        fineWriter.write(slot, point, squaredResidual, alongMean);
      }
      window.ids().setAtIndex(INT, slot, id);
    }
  }
}
