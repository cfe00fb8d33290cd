package io.github.jlann.store.internal.codec;

import io.github.jlann.kernels.internal.memory.NativeArena;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.store.internal.codec.io.AdvisedInput;
import io.github.jlann.store.internal.codec.rows.FlatRowsReader;
import io.github.jlann.store.internal.codec.rows.RowsReader;
import io.github.jlann.store.internal.codec.rows.TypedRowsReader;
import io.github.jlann.store.internal.knn.FieldSearch;
import io.github.jlann.store.internal.knn.Similarities;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.codecs.KnnVectorsReader;
import org.apache.lucene.codecs.perfield.PerFieldKnnVectorsFormat;
import org.apache.lucene.index.ByteVectorValues;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.store.DataAccessHint;
import org.apache.lucene.store.FileDataHint;
import org.apache.lucene.store.FileTypeHint;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Opens a segment's files. It reads the metadata, and leaves the rest until a search needs it. */
public final class JlannVectorsReader extends KnnVectorsReader {
  private final RowsReader raw;
  private final AdvisedInput data;
  private final Map<String, StoredField> fields;

  /** Holds the codes where the directory does not map its files. */
  private final NativeArena copies;

  public JlannVectorsReader(SegmentReadState state) throws IOException {
    SegmentMeta meta = SegmentMeta.read(state);
    fields = new HashMap<>();
    copies = new NativeArena();
    RowsReader openedRaw = null;
    AdvisedInput openedData = null;
    try {
      // A search reads scattered cells and rows, so reading ahead would only evict useful pages.
      IOContext context =
          state.context.withHints(
              FileTypeHint.DATA, FileDataHint.KNN_VECTORS, DataAccessHint.RANDOM);
      raw =
          openedRaw =
              meta.version() == FormatFiles.VERSION_START
                  ? FlatRowsReader.open(state, context)
                  : new TypedRowsReader(FormatFiles.ROWS.open(state, context), meta.rows());
      data = openedData = FormatFiles.DATA.open(state, context);
      for (Map.Entry<String, FieldEntry> entry : meta.entries().entrySet()) {
        fields.put(
            entry.getKey(),
            new StoredField(
                state.fieldInfos.fieldInfo(entry.getKey()),
                entry.getValue(),
                state,
                raw,
                data.input(),
                copies));
      }
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, openedRaw, openedData);
      throw t;
    }
  }

  /** A view of a reader with other raw vectors. Lucene closes only the original. */
  private JlannVectorsReader(JlannVectorsReader original, RowsReader raw) {
    this.raw = raw;
    data = original.data;
    fields = original.fields;
    copies = original.copies;
  }

  /**
   * The segment of a leaf's field, or null if it has no vectors there or another format wrote them.
   */
  public static @Nullable CalibratedSegment segmentOf(CodecReader leaf, String field)
      throws IOException {
    StoredField stored = fieldOf(leaf.getVectorReader(), field);
    return stored == null ? null : stored.segment();
  }

  /** Null if a segment's reader has no such field in this format. */
  static @Nullable StoredField fieldOf(@Nullable KnnVectorsReader segment, String field) {
    return segment instanceof PerFieldKnnVectorsFormat.FieldsReader formats
            && formats.getFieldReader(field) instanceof JlannVectorsReader reader
        ? reader.fields.get(field)
        : null;
  }

  private StoredField field(String name) {
    StoredField field = fields.get(name);
    if (field == null) {
      throw new IllegalArgumentException("field=\"" + name + "\" not found");
    }
    return field;
  }

  @Override
  public void search(String name, float[] target, KnnCollector collector, AcceptDocs acceptDocs)
      throws IOException {
    FieldSearch.run(field(name).leaf(VectorEncoding.FLOAT32, acceptDocs), target, collector);
  }

  @Override
  public void search(String name, byte[] target, KnnCollector collector, AcceptDocs acceptDocs)
      throws IOException {
    FieldSearch.run(
        field(name).leaf(VectorEncoding.BYTE, acceptDocs),
        Similarities.toFloats(target),
        collector);
  }

  @Override
  public FloatVectorValues getFloatVectorValues(String name) throws IOException {
    return (FloatVectorValues) raw.values(field(name).encodedAs(VectorEncoding.FLOAT32));
  }

  @Override
  public ByteVectorValues getByteVectorValues(String name) throws IOException {
    return (ByteVectorValues) raw.values(field(name).encodedAs(VectorEncoding.BYTE));
  }

  @Override
  public Map<String, Long> getOffHeapByteSize(FieldInfo field) {
    StoredField stored = field(field.name);
    return Map.of(
        FormatFiles.ROWS.extension,
        raw.sizeInBytes(field),
        FormatFiles.DATA.extension,
        stored.dataBytes());
  }

  /** A merge reads the raw vectors from front to back, and at most the centroids besides. */
  @Override
  public KnnVectorsReader getMergeInstance() throws IOException {
    return new JlannVectorsReader(this, raw.forMerge());
  }

  @Override
  public void finishMerge() throws IOException {
    raw.finishMerge();
  }

  @Override
  public void checkIntegrity() throws IOException {
    raw.checkIntegrity();
    data.checkIntegrity();
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(raw, data, copies::close);
  }
}
