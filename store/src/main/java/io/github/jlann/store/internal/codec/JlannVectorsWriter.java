package io.github.jlann.store.internal.codec;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.store.internal.codec.rows.BufferedRows;
import io.github.jlann.store.internal.codec.rows.MergedRows;
import io.github.jlann.store.internal.codec.rows.RowSource;
import io.github.jlann.store.internal.codec.rows.RowsEntry;
import io.github.jlann.store.internal.codec.rows.RowsWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.codecs.KnnFieldVectorsWriter;
import org.apache.lucene.codecs.KnnVectorsWriter;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.MergeState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.index.Sorter;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.MergeInfo;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes the raw vectors first, and then builds each field's segment from that file. Flushes and
 * merges thus share one path, which holds no vectors on the heap.
 */
public final class JlannVectorsWriter extends KnnVectorsWriter {
  /**
   * A run that is larger than the heap's or the direct memory's limit divided by this is spilled.
   */
  private static final int SPILL_DIVISOR = 16;

  /** The name under which JLANN reports to Lucene's {@code InfoStream}. */
  public static final String INFO_COMPONENT = "JLANN";

  private final SegmentWriteState state;
  private final SegmentFactory factory;
  private final long largestInMemory;
  private final IndexOutput meta;
  private final IndexOutput rowsFile;

  private final List<BufferedRows> buffers = new ArrayList<>();
  private final Map<FieldInfo, RowsEntry> written = new LinkedHashMap<>();

  /** Null in a flush, which cannot be aborted. */
  private @Nullable MergeState merge;

  private boolean rowsAreClosed;

  public JlannVectorsWriter(SegmentWriteState state, SegmentFactory factory) throws IOException {
    this(
        state,
        factory,
        Math.min(Runtime.getRuntime().maxMemory(), NativeMemory.directLimit()) / SPILL_DIVISOR);
  }

  JlannVectorsWriter(SegmentWriteState state, SegmentFactory factory, long largestInMemory)
      throws IOException {
    this.state =
        new SegmentWriteState(
            state.infoStream,
            new AbortableDirectory(state.directory, this::checkAborted),
            state.segmentInfo,
            state.fieldInfos,
            state.segUpdates,
            state.context,
            state.segmentSuffix);
    this.factory = factory;
    this.largestInMemory = largestInMemory;
    meta = FormatFiles.META.create(this.state);
    try {
      rowsFile = FormatFiles.ROWS.create(this.state);
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, meta);
      throw t;
    }
  }

  @Override
  public KnnFieldVectorsWriter<?> addField(FieldInfo field) throws IOException {
    factory.check(field);
    buffers.add(new BufferedRows(field));
    return buffers.getLast();
  }

  @Override
  public void flush(int maxDoc, Sorter.@Nullable DocMap sortMap) throws IOException {
    for (BufferedRows buffer : buffers) {
      writeRows(buffer.field(), buffer.finish(factory.rounder(buffer.field()), sortMap), maxDoc);
    }
  }

  @Override
  public @Nullable IORunnable mergeOneField(FieldInfo field, MergeState mergeState)
      throws IOException {
    merge = mergeState;
    try {
      writeRows(
          field,
          new MergedRows(field, mergeState, factory.rounder(field)),
          state.segmentInfo.maxDoc());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    return null;
  }

  private void writeRows(FieldInfo field, RowSource rows, int maxDoc) throws IOException {
    written.put(
        field, new RowsWriter(meta, rowsFile, maxDoc, this::checkAborted).write(field, rows));
  }

  @Override
  public void finish() throws IOException {
    meta.writeInt(FormatFiles.END_OF_FIELDS);
    CodecUtil.writeFooter(rowsFile);
    closeRows();
    try (IndexInput rows = state.directory.openInput(rowsFile.getName(), IOContext.DEFAULT);
        IndexOutput data = FormatFiles.DATA.create(state)) {
      for (Map.Entry<FieldInfo, RowsEntry> entry : written.entrySet()) {
        FieldInfo field = entry.getKey();
        meta.writeInt(field.number);
        build(field, entry.getValue().open(rows, field.getVectorDimension()), data).write(meta);
      }
      meta.writeInt(FormatFiles.END_OF_FIELDS);
      CodecUtil.writeFooter(meta);
      CodecUtil.writeFooter(data);
    }
  }

  private FieldEntry build(FieldInfo field, RawRows rows, IndexOutput data) throws IOException {
    try (SpillingStorage storage = new SpillingStorage(state, largestInMemory)) {
      MergeInfo info = state.context.mergeInfo();
      boolean lasting = info != null && (info.isExternal() || info.mergeMaxNumSegments() != -1);
      // A forced merge gives what a new index would, whatever came before.
      Segment.Sketched precursor =
          merge == null || lasting ? null : Precursors.find(merge, field.name, rows.count());
      BuildContext context =
          new BuildContext(
              storage,
              this::checkCancelled,
              merge == null ? null : merge.intraMergeTaskExecutor,
              lasting,
              precursor);
      long start = System.nanoTime();
      CalibratedSegment built = factory.build(field, rows, context);
      if (state.infoStream.isEnabled(INFO_COMPONENT)) {
        long millis = (System.nanoTime() - start) / 1_000_000;
        String step = (merge == null ? "flush of " : "merge into ") + state.segmentInfo.name;
        state.infoStream.message(
            INFO_COMPONENT,
            step + ", field " + field.name + ": built " + built + " in " + millis + " ms");
      }
      return SegmentEncoder.encode(built, data);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void checkAborted() throws IOException {
    if (merge != null) {
      merge.checkAborted();
    }
  }

  /** The same check for the build, which cannot throw a checked exception. */
  private void checkCancelled() {
    try {
      checkAborted();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public long ramBytesUsed() {
    return buffers.stream().mapToLong(BufferedRows::ramBytesUsed).sum();
  }

  private void closeRows() throws IOException {
    if (!rowsAreClosed) {
      rowsAreClosed = true;
      rowsFile.close();
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(this::closeRows, meta);
  }
}
