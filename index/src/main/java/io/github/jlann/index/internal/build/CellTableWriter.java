package io.github.jlann.index.internal.build;

import static io.github.jlann.embed.internal.kernels.Kernels.BLOCK;
import static io.github.jlann.embed.internal.kernels.Layouts.INT;

import io.github.jlann.embed.internal.kernels.Kernels;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.embed.internal.util.SeededRandom;
import io.github.jlann.embed.internal.util.Workers;
import io.github.jlann.index.internal.CellShape;
import io.github.jlann.index.internal.CellTable;
import io.github.jlann.index.internal.CodeFormat;
import io.github.jlann.index.internal.FineCodes;
import io.github.jlann.index.internal.FloatRows;
import io.github.jlann.index.internal.Frame;
import io.github.jlann.index.internal.NativeMemory;
import io.github.jlann.index.internal.SharedMaps;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Centres each cell of a partition on its members, and encodes its entries. */
final class CellTableWriter {
  private static final int CELLS_PER_GROUP = 80;
  private static final int CELLS_PER_TASK = 4;

  private final Sketches sketches;
  private final Partition partition;
  private final CodeFormat format;
  private final BitSet heldOut;

  /** The partition's label for each cell of the table. */
  private final int[] labels;

  private final int[] firstBlocks;
  private final CellShape[] shapes;
  private final FloatRows centreSketches;
  private final FloatRows centres;
  private final MemorySegment centreBytes;
  private final @Nullable TransformSpec fineRotation;

  /** Points in {@code heldOut} are encoded, but move no centre. */
  CellTableWriter(
      Sketches sketches,
      Partition partition,
      CodeFormat format,
      @Nullable TransformSpec fineRotation,
      BitSet heldOut) {
    this.sketches = sketches;
    this.partition = partition;
    this.format = format;
    this.fineRotation = fineRotation;
    this.heldOut = heldOut;
    labels =
        IntStream.range(0, partition.members().count())
            .filter(label -> partition.members().size(label) > 0)
            .toArray();
    firstBlocks = new int[labels.length + 1];
    for (int cell = 0; cell < labels.length; cell++) {
      int entries = partition.members().size(labels[cell]) + partition.guests().size(labels[cell]);
      firstBlocks[cell + 1] = firstBlocks[cell] + Math.ceilDiv(entries, BLOCK);
    }
    shapes = new CellShape[labels.length];
    centreSketches = FloatRows.allocate(labels.length, sketches.dimension());
    centres =
        sketches.standForPoints()
            ? centreSketches
            : FloatRows.allocate(labels.length, sketches.pointDimension());
    centreBytes = NativeMemory.allocate((long) labels.length * centres.dimension());
  }

  /** Codes centres the way that rows are coded, each against the centre of its group. */
  static CellTable group(
      FloatRows centres, CodeFormat format, SeededRandom random, Workers workers) {
    int groups = Math.max(1, centres.count() / CELLS_PER_GROUP);
    Sketches sketches = Sketches.of(centres);
    Partition partition =
        KMeans.partition(
            sketches,
            random.sample(centres.count(), centres.count()),
            groups,
            false,
            random,
            workers);
    return new CellTableWriter(sketches, partition, format, null, new BitSet())
        .write(Storage.MEMORY, workers);
  }

  CellTable write(Storage storage, Workers workers) {
    long codeBytes = format.blockBytes();
    long fineBytes = fineRotation == null ? 0 : (long) BLOCK * FineCodes.slotBytes(fineRotation);
    long idBytes = BLOCK * Integer.BYTES;
    Storage.Run codes = storage.newRun(firstBlocks[labels.length] * codeBytes);
    Storage.Run fine = storage.newRun(firstBlocks[labels.length] * fineBytes);
    Storage.Run ids = storage.newRun(firstBlocks[labels.length] * idBytes);
    for (int first = 0; first < labels.length; ) {
      int end = windowEnd(first, Storage.WINDOW_BYTES / Math.max(codeBytes, fineBytes));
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
        centres,
        centreBytes,
        centreSketches,
        codes.toMemory(),
        fineCodesIn(fine.toMemory()),
        ids.toMemory());
  }

  /** The end of the shortest run of cells that holds so many blocks. */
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

  /** One thread's share. */
  private final class CellWriter implements Workers.Range {
    private final Sketches.Reader reader = sketches.new Reader();
    private final Window window;
    private final CodeFormat.Writer writer;
    private final FineCodes.@Nullable Writer fineWriter;
    private final float[] point = new float[sketches.pointDimension()];
    private final float[] sketch = new float[sketches.dimension()];
    private final float[] centreSketch = new float[sketch.length];

    /** The point or its sketch: whichever {@code centres} is measured against. */
    private final float[] measured = sketches.standForPoints() ? sketch : point;

    private final Mean mean = new Mean(point.length);
    private final CentreRounding rounding = new CentreRounding(measured.length);

    CellWriter(Window window) {
      this.window = window;
      writer = format.newWriter(window.codes());
      FineCodes fine = window.fine();
      fineWriter = fine == null ? null : fine.new Writer(sketches.hasHeights());
    }

    @Override
    public void run(int from, int to) {
      for (int cell = from; cell < to; cell++) {
        writeCell(window.firstCell() + cell);
      }
    }

    private void writeCell(int cell) {
      int[] members = partition.members().get(labels[cell]);
      int[] guests = partition.guests().get(labels[cell]);
      CellExtent extent = writeCentre(cell, members);
      long slot = (long) (firstBlocks[cell] - firstBlocks[window.firstCell()]) * BLOCK;
      for (int member : members) {
        float squaredResidual = read(member, cell);
        float height = reader.height(point);
        writeEntry(slot++, member, squaredResidual, height);
        extent.addMember(squaredResidual, height);
      }
      for (int guest : guests) {
        float squaredResidual = read(guest, cell);
        writeEntry(slot++, guest, squaredResidual, reader.height(point));
        extent.addGuest(squaredResidual);
      }
      shapes[cell] = extent.toShape(firstBlocks[cell]);
    }

    private CellExtent writeCentre(int cell, int[] members) {
      float[] centre = meanOf(members);
      if (sketches.standForPoints()) {
        reader.sketch(centre, centreSketch);
        centre = centreSketch;
      }
      centres.set(cell, centre, 0);
      float step = rounding.round(centre, read(members[members.length / 2], cell));
      centres.set(cell, centre, 0);
      MemorySegment.copy(
          rounding.bytes(),
          0,
          centreBytes,
          ValueLayout.JAVA_BYTE,
          (long) cell * centre.length,
          centre.length);
      if (!sketches.standForPoints()) {
        reader.sketch(centre, centreSketch);
        centreSketches.set(cell, centreSketch, 0);
      }
      if (fineWriter != null) {
        fineWriter.startCell(centre);
      }
      return new CellExtent(step, (float) Frame.length(centre));
    }

    private float[] meanOf(int[] members) {
      boolean anyFitted = Arrays.stream(members).anyMatch(member -> !heldOut.get(member));
      for (int member : members) {
        if (!anyFitted || !heldOut.get(member)) {
          reader.readPoint(member, point);
          mean.add(point);
        }
      }
      return mean.finish();
    }

    /** Reads a point and its sketch, and returns its squared distance from a centre. */
    private float read(int id, int cell) {
      reader.readPoint(id, point);
      reader.readSketch(id, point, sketch);
      return Kernels.BEST.squaredDistance(measured, centres.memory(), centres.at(cell));
    }

    private void writeEntry(long slot, int id, float squaredResidual, float height) {
      writer.write(slot, sketch, centreSketch, squaredResidual, height);
      if (fineWriter != null) {
        fineWriter.write(slot, point, squaredResidual, height);
      }
      window.ids().setAtIndex(INT, slot, id);
    }
  }
}
