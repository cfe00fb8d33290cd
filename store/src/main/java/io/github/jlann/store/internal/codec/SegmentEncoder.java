package io.github.jlann.store.internal.codec;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.FineCodes;
import io.github.jlann.index.internal.quantization.SignCodes;
import io.github.jlann.index.internal.rows.LengthRange;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.store.internal.codec.io.Outputs;
import io.github.jlann.store.internal.codec.io.StoredNames;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Writes one field: its regions to the data file, and a description that says where they are. */
final class SegmentEncoder {
  private static final int ALIGNMENT = 64;

  private final IndexOutput data;
  private final ByteBuffersDataOutput out = new ByteBuffersDataOutput();
  private final List<StoredTransform> transforms = new ArrayList<>();

  private SegmentEncoder(IndexOutput data) {
    this.data = data;
  }

  static FieldEntry encode(CalibratedSegment segment, IndexOutput data) throws IOException {
    long start = data.getFilePointer();
    SegmentEncoder encoder = new SegmentEncoder(data);
    encoder.write(segment);
    return new FieldEntry(
        FormatFiles.VERSION_CURRENT,
        List.copyOf(encoder.transforms),
        data.getFilePointer() - start,
        new BytesRef(encoder.out.toArrayCopy()));
  }

  private void write(CalibratedSegment segment) throws IOException {
    write(segment.options());
    Segment.Sketched sketched = segment.segment().sketched();
    if (sketched != null) {
      transforms.add(StoredTransform.of(sketched.transform(), sketched.map()));
      write(sketched.frame());
      writeBoolean(sketched.cells().format() instanceof SignCodes signs && signs.byteColumns());
      write(sketched.cells());
      write(sketched.groups());
      write(sketched.graph());
      StoredCalibration.write(segment.calibration(), out);
    }
  }

  private void write(SegmentOptions options) throws IOException {
    out.writeString(StoredNames.of(options.geometry()));
    out.writeString(StoredNames.of(options.code()));
    out.writeString(StoredNames.of(options.ranking()));
    out.writeString(StoredNames.of(options.transform()));
    out.writeVInt(options.sketchDimension());
    out.writeLong(options.seed());
    writeBoolean(options.graph());
    out.writeString(StoredNames.of(options.rounding()));
  }

  private void write(Frame frame) {
    out.writeString(StoredNames.of(frame.geometry()));
    writeDouble(frame.scale());
    writeFloats(frame.origin());
    LengthRange lengths = frame.productLengths();
    writeBoolean(lengths != null);
    if (lengths != null) {
      writeDouble(lengths.shortest());
      writeDouble(lengths.longest());
    }
  }

  private void write(CellTable table) throws IOException {
    out.writeVInt(table.count());
    for (CellShape cell : table.shapes()) {
      out.writeVInt(cell.firstBlock());
      out.writeVInt(cell.primaries());
      out.writeVInt(cell.entries());
      writeFloats(
          cell.centroidStep(),
          cell.centroidLength(),
          cell.radius(),
          cell.entryRadius(),
          cell.spread(),
          cell.minAlongMean(),
          cell.maxAlongMean());
    }
    writeRegion(table.centroidSketches().memory());
    writeBoolean(!table.centroidsAreSketches());
    if (!table.centroidsAreSketches()) {
      writeRegion(table.centroids().memory());
    }
    writeRegion(table.centroidBytes());
    writeRegion(table.codes());
    writeRegion(table.ids());
    FineCodes fine = table.fine();
    if (fine != null) {
      assert transforms.size() == 1 : "only the table of the rows has fine codes";
      transforms.add(StoredTransform.of(fine.rotation(), fine.map()));
      writeRegion(fine.memory());
    }
  }

  private void write(@Nullable Graph graph) throws IOException {
    out.writeVInt(graph == null ? 0 : graph.degree());
    if (graph != null) {
      out.writeVInt(graph.leadingEdges());
      writeRegion(graph.heads().memory());
    }
  }

  private void writeRegion(MemorySegment memory) throws IOException {
    out.writeVLong(data.alignFilePointer(ALIGNMENT));
    out.writeVLong(memory.byteSize());
    Outputs.write(memory, data);
  }

  private void writeFloats(float... values) {
    for (float value : values) {
      out.writeInt(Float.floatToIntBits(value));
    }
  }

  private void writeDouble(double value) {
    out.writeLong(Double.doubleToLongBits(value));
  }

  private void writeBoolean(boolean value) {
    out.writeByte((byte) (value ? 1 : 0));
  }
}
