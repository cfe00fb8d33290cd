package io.github.jlann.index.internal.build;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.build.graph.GraphBuilder;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.quantization.CodeType;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.index.internal.sketch.SharedMaps;
import io.github.jlann.kernels.internal.code.SignLookup;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.memory.NativeArena;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds a segment. It centres and scales the rows into points, transforms those into sketches,
 * clusters the sketches into the cells of an inverted file, and encodes each entry against its
 * centroid. The result does not depend on the number of threads.
 */
public final class SegmentBuilder {
  /** Fewer rows are too few to fit anything to, and are scanned exactly. */
  private static final int MIN_SKETCHED_ROWS = 512;

  /** With default options, fewer values are also scanned: that takes only tens of microseconds. */
  private static final int MIN_SKETCHED_VALUES = 1 << 19;

  /** What scanning a row costs beyond its own values. */
  private static final int ROW_OVERHEAD_VALUES = 64;

  /** Below this, scanning every code is faster than routing. */
  private static final int MIN_CLUSTERED_ROWS = 2048;

  /** Keeps the centroids to a few percent of the raw vectors' size. */
  private static final int MIN_CELL_ROWS = 64;

  /** The number of cells, divided by the square root of the number of rows. */
  private static final int CELLS_PER_ROOT = 4;

  private static final int ORIGIN_SAMPLE = 512;

  /** The most rows that {@link #heldOutRows} returns. */
  public static final int MAX_HELD_OUT = 1920;

  private final SegmentOptions options;
  private final Workers workers;
  private final Storage storage;
  private final DoubleConsumer progress;

  /** {@code progress} is called on the calling thread with the completed fraction, from 0 to 1. */
  public SegmentBuilder(
      SegmentOptions options, Workers workers, Storage storage, DoubleConsumer progress) {
    this.storage = storage;
    this.options = options;
    this.workers = workers;
    this.progress = progress;
  }

  /**
   * Rows in random order that no cell is fitted to, and that can therefore stand in for unseen
   * queries. A set without cells has none.
   */
  public static int[] heldOutRows(int rows, long seed) {
    return new SeededRandom(seed, "held-out")
        .sample(rows < MIN_CLUSTERED_ROWS ? 0 : Math.min(MAX_HELD_OUT, rows / 4), rows);
  }

  /** About the most room that a graph takes for each row while it is built. */
  public static long peakGraphBytesPerRow(int dimension, long rows) {
    return GraphBuilder.peakBytesPerRow(
        Math.max(dimension, SketchWidth.widestExpansion(true, rows)));
  }

  /**
   * Refuses options that cannot serve rows of this dimension, before there are enough rows for them
   * to matter.
   */
  public static void check(SegmentOptions options, int dimension) {
    transformFor(options, dimension, MIN_CLUSTERED_ROWS, 1, () -> Contrast.TYPICAL);
  }

  private static TransformSpec transformFor(
      SegmentOptions options, int dimension, int rows, int cells, Supplier<Contrast> contrast) {
    return options.sketchDimension() == SegmentOptions.FROM_DATA
        ? new SketchWidth(options, dimension, rows, cells, contrast.get()).choose()
        : options.transform(dimension, options.sketchDimension());
  }

  /** The fewest rows that get codes under the default options. */
  public static int rowsWorthCoding(int dimension) {
    return Math.max(
        MIN_SKETCHED_ROWS, Math.ceilDiv(MIN_SKETCHED_VALUES, dimension + ROW_OVERHEAD_VALUES));
  }

  public Segment build(CheckedRows checked) {
    return build(checked, null, true);
  }

  /**
   * Builds a segment.
   *
   * @param precursor a segment that holds most of these rows, if there is one
   * @param lasting false for one that will soon be merged away, and so gets a quicker build
   */
  public Segment build(CheckedRows checked, Segment.@Nullable Sketched precursor, boolean lasting) {
    RawRows raw = checked.rows();
    int rows = raw.count();
    if (rows < (options.isAutomatic() ? rowsWorthCoding(raw.dimension()) : MIN_SKETCHED_ROWS)) {
      return new Segment(options.geometry(), raw, null);
    }
    try (NativeArena scratch = new NativeArena()) {
      return new Segment(
          options.geometry(), raw, sketch(checked, precursor, lasting, storage.temporary(scratch)));
    }
  }

  private Segment.Sketched sketch(
      CheckedRows checked, Segment.@Nullable Sketched precursor, boolean lasting, Storage scratch) {
    RawRows raw = checked.rows();
    int rows = raw.count();
    int cells =
        rows < MIN_CLUSTERED_ROWS
            ? 1
            : Math.min(rows / MIN_CELL_ROWS, (int) (CELLS_PER_ROOT * Math.sqrt(rows)));
    BitSet heldOut = new BitSet();
    Arrays.stream(heldOutRows(rows, options.seed())).forEach(heldOut::set);
    SeededRandom random = new SeededRandom(options.seed(), "segment");
    int[] training =
        Arrays.stream(random.sample(rows, rows)).filter(row -> !heldOut.get(row)).toArray();

    Frame frame =
        FrameFit.fit(checked, options.geometry(), Arrays.copyOf(training, ORIGIN_SAMPLE), workers);
    TransformSpec transform =
        transformFor(
            options,
            raw.dimension(),
            rows,
            cells,
            () -> Contrast.measure(raw, frame, training, scratch, workers));
    LinearMap map = SharedMaps.of(transform);
    progress.accept(0.05);
    Sketches sketches = Sketches.embed(raw, frame, transform, map, scratch, workers);
    progress.accept(0.3);

    CodeFormat format = options.code().format(transform, frame.geometry());
    Partition partition =
        new Partitioner(sketches, random, workers)
            .copyingUpTo(scratch.largestInMemory())
            .polished(lasting)
            .startingFrom(InheritedCentroids.of(precursor, frame, transform))
            .partition(training, cells, options.code() == CodeType.SIGN);
    progress.accept(0.8);
    CellTable table =
        new CellTableWriter(
                sketches, partition, format, options.fineRotation(transform), heldOut, storage)
            .write(workers);
    CellTable groups =
        CellTableWriter.group(table.centroidSketches(), format, random, storage, workers);
    Graph graph = null;
    if (options.buildsGraph(rows) && transform.outputs() <= SignLookup.MAX_LENGTH) {
      graph =
          new GraphBuilder(table, groups, heldOut, scratch, workers)
              .build(
                  sketches::newGraphReader,
                  centroids -> Assigner.codeCentroids(centroids, random, scratch, workers),
                  frame.geometry(),
                  storage);
    }
    progress.accept(1);
    return new Segment.Sketched(frame, transform, map, table, groups, graph);
  }
}
