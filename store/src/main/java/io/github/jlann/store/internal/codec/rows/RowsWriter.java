package io.github.jlann.store.internal.codec.rows;

import io.github.jlann.index.internal.rows.RowSurvey;
import io.github.jlann.index.internal.rows.RowType;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import org.apache.lucene.codecs.lucene95.OrdToDocDISIReaderConfiguration;
import org.apache.lucene.index.DocsWithFieldSet;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IORunnable;

/** Writes fields' rows in the narrowest type that holds them, and which documents have one. */
public record RowsWriter(IndexOutput meta, IndexOutput file, int maxDoc, IORunnable checkAborted) {
  private static final int ALIGNMENT = 64;

  /** Each so many bits of row numbers share a line in the map from rows to documents. */
  private static final int DOC_MAP_BLOCK_SHIFT = 16;

  public RowsEntry write(FieldInfo field, RowSource source) throws IOException {
    int dimension = field.getVectorDimension();
    RowSurvey survey =
        field.getVectorEncoding() == VectorEncoding.BYTE ? null : survey(dimension, source);
    RowType type = survey == null ? RowType.INT8 : survey.type();
    long offset = file.alignFilePointer(ALIGNMENT);
    DocsWithFieldSet docs = new DocsWithFieldSet();
    Encoder narrow = new Encoder(type, dimension);
    RowSource.Visitor writeNarrow =
        (doc, vector) -> {
          docs.add(doc);
          narrow.write(vector);
          return true;
        };
    if (survey == null || survey.wideRows() == 0) {
      source.drain(writeNarrow);
    } else {
      source.forEach(writeNarrow);
      Encoder wide = new Encoder(RowType.FLOAT32, dimension);
      source.forEach(
          (doc, vector) -> {
            checkAborted.run();
            if (!type.holds(vector)) {
              wide.write(vector);
            }
            return true;
          });
    }
    RowsEntry entry =
        new RowsEntry(type, source.isRounded(), docs.cardinality(), narrow.wideCount, offset);
    assert file.getFilePointer() == offset + entry.bytes(dimension) : "the source has changed";
    meta.writeInt(field.number);
    entry.write(meta);
    OrdToDocDISIReaderConfiguration.writeStoredMeta(
        DOC_MAP_BLOCK_SHIFT, meta, file, entry.count(), maxDoc, docs);
    return entry;
  }

  private RowSurvey survey(int dimension, RowSource source) throws IOException {
    RowSurvey survey = new RowSurvey(dimension, source.isRounded());
    source.forEach(
        (doc, vector) -> {
          checkAborted.run();
          survey.add(vector);
          return !survey.isDecided();
        });
    return survey;
  }

  private final class Encoder {
    private final RowType type;
    private final byte[] bytes;
    private final MemorySegment row;
    private int wideCount;

    Encoder(RowType type, int dimension) {
      this.type = type;
      bytes = new byte[type.rowBytes(dimension)];
      row = MemorySegment.ofArray(bytes);
    }

    void write(float[] vector) throws IOException {
      if (!type.encode(vector, row)) {
        type.encodeWide(wideCount++, row);
      }
      file.writeBytes(bytes, bytes.length);
    }
  }
}
