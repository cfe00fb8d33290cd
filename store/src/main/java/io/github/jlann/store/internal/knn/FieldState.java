package io.github.jlann.store.internal.knn;

import io.github.jlann.index.internal.sketch.QueryImages;
import io.github.jlann.kernels.internal.concurrent.Pool;
import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.state.QueryVector;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;

/**
 * What the segments of one field of a Lucene index share: the audits of recall, and the transforms
 * of the queries under way.
 *
 * <p>Lucene makes a reader for each segment through a service loader, and has no object that spans
 * them or outlives a merge. So nothing could own this, and it is kept in a static map by directory,
 * for as long as that is in use.
 */
public final class FieldState {
  private static final Map<Directory, Map<String, FieldState>> BY_DIRECTORY = new WeakHashMap<>();

  /** A shorter query is transformed about as fast as it is recognised. */
  private static final int MIN_SHARED_DIMENSION = 513;

  private final RecallAudit ofSegments = RecallAudit.ofSegments();
  private final RecallAudit ofQueries = new RecallAudit();
  private final Pool<QueryImages> lastImages = new Pool<>(() -> new QueryImages(new float[0]));

  private FieldState() {}

  public static FieldState of(Directory directory, String field) {
    synchronized (BY_DIRECTORY) {
      return BY_DIRECTORY
          .computeIfAbsent(FilterDirectory.unwrap(directory), absent -> new HashMap<>())
          .computeIfAbsent(field, absent -> new FieldState());
    }
  }

  /** The audit of Lucene's own queries, which ask each segment apart. */
  public RecallAudit auditOfSegments() {
    return ofSegments;
  }

  /** The audit of {@code JlannVectorQuery}, which searches all segments as one. */
  public RecallAudit auditOfQueries() {
    return ofQueries;
  }

  /**
   * Runs a search of one segment. Nothing links Lucene's calls for the same query, so it is
   * recognised by its values, and then not transformed again.
   */
  void search(float[] query, Consumer<QueryVector> search) {
    if (query.length < MIN_SHARED_DIMENSION) {
      search.accept(new QueryVector(query));
      return;
    }
    QueryImages last = lastImages.take();
    QueryImages images = last.areOf(query) ? last : new QueryImages(query.clone());
    search.accept(new QueryVector(query).sharing(images));
    lastImages.give(images);
  }
}
