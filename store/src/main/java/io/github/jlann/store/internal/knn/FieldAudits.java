package io.github.jlann.store.internal.knn;

import io.github.jlann.query.internal.accuracy.RecallAudit;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;

/**
 * The recall audits of one field of a Lucene index. Lucene makes a reader for each segment and has
 * no object that spans them, so the audits are kept by directory, for as long as that is in use.
 *
 * @param ofSegments for Lucene's own queries, which ask each segment on its own
 * @param ofQueries for {@code JlannVectorQuery}, which searches all segments as one
 */
public record FieldAudits(RecallAudit ofSegments, RecallAudit ofQueries) {
  private static final Map<Object, Map<String, FieldAudits>> BY_INDEX = new WeakHashMap<>();

  public static FieldAudits of(Directory directory, String field) {
    return ofIndex(FilterDirectory.unwrap(directory), field);
  }

  /** Those of a reader's directory, or of the reader itself if it does not tell its directory. */
  public static FieldAudits of(IndexReader reader, LeafReader anyLeaf, String field) {
    if (reader instanceof DirectoryReader opened) {
      return of(opened.directory(), field);
    }
    return FilterLeafReader.unwrap(anyLeaf) instanceof SegmentReader segment
        ? of(segment.directory(), field)
        : ofIndex(reader, field);
  }

  private static FieldAudits ofIndex(Object index, String field) {
    synchronized (BY_INDEX) {
      return BY_INDEX
          .computeIfAbsent(index, absent -> new HashMap<>())
          .computeIfAbsent(field, absent -> new FieldAudits(new RecallAudit(), new RecallAudit()));
    }
  }
}
