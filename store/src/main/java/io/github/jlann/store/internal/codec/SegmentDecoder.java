package io.github.jlann.store.internal.codec;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.quantization.CodeType;
import io.github.jlann.index.internal.quantization.FineCodes;
import io.github.jlann.index.internal.quantization.SignCodes;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.LengthRange;
import io.github.jlann.index.internal.rows.MemoryRows;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.index.internal.rows.Rounding;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.kernels.internal.memory.Allocator;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.plan.Calibration;
import io.github.jlann.store.internal.codec.io.Inputs;
import io.github.jlann.store.internal.codec.io.MappedPager;
import io.github.jlann.store.internal.codec.io.StoredNames;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.IOSupplier;

/**
 * Reads a field's description and opens its regions, in the order that {@link SegmentEncoder}
 * writes them.
 */
final class SegmentDecoder {
  private final List<StoredTransform> transforms;
  private final List<LinearMap> maps;
  private final int version;
  private final DataInput in;
  private final IndexInput data;
  private final Allocator copies;
  private final MappedPager pager = new MappedPager();

  /**
   * The {@code maps} are the entry's transforms. Regions that are not mapped go to {@code copies}.
   */
  SegmentDecoder(FieldEntry entry, List<LinearMap> maps, IndexInput data, Allocator copies) {
    transforms = entry.transforms();
    version = entry.version();
    this.maps = maps;
    in = new ByteArrayDataInput(entry.description().bytes);
    this.data = data;
    this.copies = copies;
  }

  /** {@code rowsInput} starts with the bytes of {@code raw}. */
  CalibratedSegment decode(RawRows raw, IOSupplier<IndexInput> rowsInput) throws IOException {
    if (raw.count() > 0 && raw instanceof MemoryRows rows) {
      pager.add(rows.memory(), rowsInput.get(), 0);
    }
    SegmentOptions options =
        new SegmentOptions(
            readName(Geometry.class),
            readName(CodeType.class),
            readName(Norm.class),
            readName(TransformType.class),
            in.readVInt(),
            in.readLong(),
            version >= FormatFiles.VERSION_GRAPH && readBoolean(),
            version >= FormatFiles.VERSION_GRAPH ? readName(Rounding.class) : Rounding.LOSSLESS);
    if (transforms.isEmpty()) {
      return new CalibratedSegment(
          new Segment(options.geometry(), raw, null, pager.orNone()), options, Calibration.NONE);
    }
    TransformSpec transform = transforms.getFirst().spec();
    Frame frame = readFrame(raw.dimension());
    boolean byteColumns = version >= FormatFiles.VERSION_GRAPH && readBoolean();
    CodeFormat format =
        options.code() == CodeType.SIGN
            ? new SignCodes(transform, frame.geometry(), byteColumns)
            : options.code().format(transform, frame.geometry());
    CellTable cells = readTable(format, transform, transforms.size() > 1);
    CellTable groups = readTable(format, transform, false);
    int degree = version >= FormatFiles.VERSION_GRAPH ? in.readVInt() : 0;
    int leadingEdges =
        degree > 0 && version >= FormatFiles.VERSION_LEADING_EDGES ? in.readVInt() : degree;
    Graph graph = degree == 0 ? null : new Graph(readRegion(), degree, leadingEdges, cells, groups);
    Segment.Sketched sketched =
        new Segment.Sketched(frame, transform, maps.getFirst(), cells, groups, graph);
    return new CalibratedSegment(
        new Segment(options.geometry(), raw, sketched, pager.orNone()),
        options,
        StoredCalibration.read(in, version));
  }

  private Frame readFrame(int dimension) throws IOException {
    Geometry geometry = readName(Geometry.class);
    double scale = readDouble();
    float[] origin = new float[dimension];
    in.readFloats(origin, 0, dimension);
    LengthRange lengths = readBoolean() ? new LengthRange(readDouble(), readDouble()) : null;
    return new Frame(geometry, scale, origin, lengths);
  }

  private CellTable readTable(CodeFormat format, TransformSpec transform, boolean hasFineCodes)
      throws IOException {
    CellShape[] shapes = new CellShape[in.readVInt()];
    for (int cell = 0; cell < shapes.length; cell++) {
      shapes[cell] =
          new CellShape(
              in.readVInt(),
              in.readVInt(),
              in.readVInt(),
              readFloat(),
              readFloat(),
              readFloat(),
              readFloat(),
              readFloat(),
              readFloat(),
              readFloat());
    }
    FloatRows sketches = new FloatRows(readRegion(), shapes.length, transform.outputs());
    FloatRows centroids =
        readBoolean() ? new FloatRows(readRegion(), shapes.length, transform.inputs()) : sketches;
    MemorySegment centroidBytes = readRegion();
    MemorySegment codes = readRegion();
    MemorySegment ids = readRegion();
    FineCodes fine =
        hasFineCodes
            ? new FineCodes(transforms.getLast().spec(), maps.getLast(), readRegion())
            : null;
    return new CellTable(
        format, List.of(shapes), centroids, centroidBytes, sketches, codes, fine, ids);
  }

  private MemorySegment readRegion() throws IOException {
    long offset = in.readVLong();
    MemorySegment region = Inputs.memory(data, offset, in.readVLong(), copies);
    pager.add(region, data, offset);
    return region;
  }

  private <E extends Enum<E>> E readName(Class<E> type) throws IOException {
    return StoredNames.parse(type, in.readString());
  }

  private float readFloat() throws IOException {
    return Float.intBitsToFloat(in.readInt());
  }

  private double readDouble() throws IOException {
    return Double.longBitsToDouble(in.readLong());
  }

  private boolean readBoolean() throws IOException {
    return in.readByte() != 0;
  }
}
