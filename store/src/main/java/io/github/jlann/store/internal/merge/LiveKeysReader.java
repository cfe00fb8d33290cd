package io.github.jlann.store.internal.merge;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.store.internal.document.MetadataFields;
import java.io.IOException;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.apache.lucene.codecs.FieldsProducer;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.FilterCodecReader;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A merge's input without the fields of metadata keys that only deleted entries have. Lucene would
 * carry each field on for ever, with or without documents.
 */
final class LiveKeysReader extends FilterCodecReader {
  private final FieldInfos fields;

  private LiveKeysReader(CodecReader segment, FieldInfos fields) {
    super(segment);
    this.fields = fields;
  }

  static CodecReader of(CodecReader segment) throws IOException {
    segment.getPostingsReader().checkIntegrity(); // Damage must not be mistaken for anything else.
    Set<String> keys = liveKeys(segment);
    FieldInfo[] kept =
        StreamSupport.stream(segment.getFieldInfos().spliterator(), false)
            .filter(field -> MetadataFields.keyOf(field.name).map(keys::contains).orElse(true))
            .toArray(FieldInfo[]::new);
    return kept.length == segment.getFieldInfos().size()
        ? segment
        : new LiveKeysReader(segment, new FieldInfos(kept));
  }

  private static Set<String> liveKeys(CodecReader segment) throws IOException {
    Set<String> live = new HashSet<>();
    Bits liveDocs = segment.getLiveDocs();
    TermsEnum keys = Terms.getTerms(segment, MetadataFields.KEYS).iterator();
    PostingsEnum docs = null;
    for (BytesRef key = keys.next(); key != null; key = keys.next()) {
      docs = keys.postings(docs, PostingsEnum.NONE);
      int doc = docs.nextDoc();
      while (doc != NO_MORE_DOCS && liveDocs != null && !liveDocs.get(doc)) {
        doc = docs.nextDoc();
      }
      if (doc != NO_MORE_DOCS) {
        live.add(key.utf8ToString());
      }
    }
    return live;
  }

  @Override
  public FieldInfos getFieldInfos() {
    return fields;
  }

  @Override
  public FieldsProducer getPostingsReader() {
    return new Postings(in.getPostingsReader());
  }

  @Override
  public @Nullable CacheHelper getCoreCacheHelper() {
    return null;
  }

  @Override
  public @Nullable CacheHelper getReaderCacheHelper() {
    return null;
  }

  private final class Postings extends FieldsProducer {
    private final FieldsProducer all;

    Postings(FieldsProducer all) {
      this.all = all;
    }

    @Override
    public Iterator<String> iterator() {
      return StreamSupport.stream(all.spliterator(), false)
          .filter(field -> fields.fieldInfo(field) != null)
          .iterator();
    }

    @Override
    public @Nullable Terms terms(String field) throws IOException {
      return fields.fieldInfo(field) == null ? null : all.terms(field);
    }

    @Override
    public int size() {
      return -1; // Lucene's word for unknown.
    }

    @Override
    public FieldsProducer getMergeInstance() {
      return new Postings(all.getMergeInstance());
    }

    @Override
    public void checkIntegrity() throws IOException {
      all.checkIntegrity();
    }

    @Override
    public void close() {}
  }
}
