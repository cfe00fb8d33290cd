package io.github.jlann.store.internal.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.knn.Similarities;
import io.github.jlann.store.internal.text.AnalyzedText;
import io.github.jlann.store.internal.text.TextAnalyzer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.UnicodeUtil;
import org.jspecify.annotations.Nullable;

/**
 * The Lucene document of an entry. It has the {@link MetadataFields}, and these:
 *
 * <pre>
 * vector   the vector
 * id       the id as a term
 * record   binary doc values: the id as a string, then the {@link Payload}
 * text     since format version 2, the terms of the text with their frequencies, for BM25
 * </pre>
 *
 * The record is in doc values because stored fields would decompress a block for each hit, which
 * takes longer than the search.
 */
public final class Documents {
  public static final String VECTOR = "vector";
  public static final String ID = "id";
  public static final String RECORD = "record";
  public static final String TEXT = AnalyzedText.FIELD;

  private static final int MAX_SHOWN = 60;

  private Documents() {}

  public static String checkId(String id) {
    if (id.isEmpty()) {
      throw new IllegalArgumentException("an id cannot be empty");
    }
    return checkName("an id", id, IndexWriter.MAX_TERM_LENGTH);
  }

  public static String checkName(String noun, String name, int maxBytes) {
    if (UnicodeUtil.calcUTF16toUTF8Length(name, 0, name.length()) > maxBytes) {
      throw new IllegalArgumentException(
          noun + " can have at most " + maxBytes + " bytes: " + quoted(name));
    }
    return checkUnicode(noun, name);
  }

  /** Refuses a string that would not come back from UTF-8 as it was given. */
  public static String checkUnicode(String noun, String text) {
    if (!UnicodeUtil.validUTF16String(text)) {
      throw new IllegalArgumentException(noun + " has half a surrogate pair: " + quoted(text));
    }
    return text;
  }

  public static String quoted(String name) {
    return "'" + (name.length() > MAX_SHOWN ? name.substring(0, MAX_SHOWN) + "..." : name) + "'";
  }

  /** The term of an id. One that cannot be stored gets the empty term, which no entry has. */
  public static Term idTerm(String id) {
    return new Term(ID, UnicodeUtil.validUTF16String(id) ? id : "");
  }

  /** Without an analyser, the text is only stored. */
  public static List<IndexableField> of(
      Entry entry, Geometry geometry, @Nullable TextAnalyzer analyzer) throws IOException {
    ByteBuffersDataOutput record = new ByteBuffersDataOutput(entry.id().length() + 1L);
    record.writeString(entry.id());
    new Payload(entry.metadata(), entry.text().orElse(null)).write(record);
    List<IndexableField> document = new ArrayList<>();
    document.add(
        new KnnFloatVectorField(VECTOR, entry.vector(), Similarities.similarityOf(geometry)));
    document.add(new StringField(ID, entry.id(), Field.Store.NO));
    document.add(new BinaryDocValuesField(RECORD, new BytesRef(record.toArrayCopy())));
    entry.metadata().forEach((key, value) -> MetadataFields.index(key, value, document));
    if (analyzer != null && entry.text().isPresent()) {
      document.add(analyzer.analyze(entry.text().get()));
    }
    return document;
  }

  /** Makes such a document read its vector from another array. */
  public static void setVector(List<IndexableField> document, float[] vector) {
    ((KnnFloatVectorField) document.getFirst()).setVectorValue(vector);
  }

  /** The term, point or record in a field of such a document, or null if it holds none. */
  public static @Nullable BytesRef bytesOf(IndexableField field) {
    return field.stringValue() == null ? field.binaryValue() : new BytesRef(field.stringValue());
  }

  /** What a document's record holds. */
  public record Stored(String id, Payload payload) {}

  /**
   * Reads a record. Doc values only move forward, so {@code doc} must increase from call to call.
   */
  public static Stored read(BinaryDocValues records, int doc) throws IOException {
    assert doc >= records.docID() : "records are read in document order";
    if (!records.advanceExact(doc)) {
      throw new CorruptIndexException("document " + doc + " has no record", records.toString());
    }
    BytesRef bytes = records.binaryValue();
    ByteArrayDataInput in = new ByteArrayDataInput(bytes.bytes, bytes.offset, bytes.length);
    return new Stored(readString(in), Payload.read(in));
  }

  /** As {@link DataInput#readString}, but a damaged length cannot exhaust the heap. */
  static String readString(ByteArrayDataInput in) throws IOException {
    int length = in.readVInt();
    if (length < 0 || length > in.length() - in.getPosition()) {
      throw new CorruptIndexException("a string cannot be " + length + " bytes long", RECORD);
    }
    byte[] bytes = new byte[length];
    in.readBytes(bytes, 0, length);
    return new String(bytes, UTF_8);
  }
}
