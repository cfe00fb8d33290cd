package io.github.jlann.store;

import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.AuditReport;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.StopCondition;
import io.github.jlann.store.internal.codec.LuceneVersions;
import io.github.jlann.store.internal.knn.FieldState;
import io.github.jlann.store.internal.knn.HitsQuery;
import io.github.jlann.store.internal.knn.IndexLeaves;
import io.github.jlann.store.internal.knn.Similarities;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.QueryTimeout;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.BitSet;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the k nearest documents in a field of the {@link JlannVectorsFormat}, at a stated accuracy.
 *
 * {@snippet :
 * Query query = new JlannVectorQuery("vector", target, 10, Accuracy.missProbability(1e-4));
 * TopDocs nearest = searcher.search(query, 10);
 * }
 *
 * <p>Scores are those of the field's {@link VectorSimilarityFunction}, but the k documents are
 * chosen by their exact distances, which may differ where scores tie. The target is transformed
 * once for all segments that share a transform. Segments are searched in turn on the calling
 * thread, and each looks only for what beats the results so far. A segment in another format, or of
 * a store with the Manhattan metric, is scanned exactly under that similarity. When the searcher's
 * timeout expires, the search ends with what it has found.
 *
 * <p>A recall is audited for the field and the directory, across all readers of it.
 */
public final class JlannVectorQuery extends Query {
  private final String field;
  private final float[] target;
  private final byte @Nullable [] byteTarget;
  private final int k;
  private final Accuracy accuracy;
  private final @Nullable Query filter;
  private final @Nullable IOFunction<LeafReaderContext, @Nullable BitSet> parents;

  /** A query of a field of floats. */
  public JlannVectorQuery(String field, float[] target, int k, Accuracy accuracy) {
    this(field, target, k, accuracy, null);
  }

  /** A query of a field of floats, among the documents that match a filter if there is one. */
  public JlannVectorQuery(
      String field, float[] target, int k, Accuracy accuracy, @Nullable Query filter) {
    this(field, target.clone(), null, k, accuracy, filter, null);
  }

  /** A query of a field of bytes, among the documents that match a filter if there is one. */
  public JlannVectorQuery(
      String field, byte[] target, int k, Accuracy accuracy, @Nullable Query filter) {
    this(field, Similarities.toFloats(target), target.clone(), k, accuracy, filter, null);
  }

  private JlannVectorQuery(
      String field,
      float[] target,
      byte @Nullable [] byteTarget,
      int k,
      Accuracy accuracy,
      @Nullable Query filter,
      @Nullable IOFunction<LeafReaderContext, @Nullable BitSet> parents) {
    this.field = Objects.requireNonNull(field, "field");
    this.target = target;
    this.byteTarget = byteTarget;
    this.k = Request.checkK(k);
    this.accuracy = Objects.requireNonNull(accuracy, "accuracy");
    this.filter = filter;
    this.parents = parents;
  }

  /**
   * This query for the nearest child of each of the k parents that have the nearest children. As in
   * Lucene's block joins, a parent follows its children. A recall is then a share of the true
   * parents.
   *
   * @param parents gives a leaf's parent documents, or null if it has none; for a {@code
   *     BitSetProducer}, pass {@code producer::getBitSet}. Queries are equal only if they have the
   *     same function
   */
  public JlannVectorQuery withParents(IOFunction<LeafReaderContext, @Nullable BitSet> parents) {
    Objects.requireNonNull(parents, "parents");
    return new JlannVectorQuery(field, target, byteTarget, k, accuracy, filter, parents);
  }

  /**
   * What the audit of recall has measured on these queries of a field, for each kind of request.
   * {@link JlannVectorsFormat#audits} has the same for Lucene's own queries.
   */
  public static List<AuditReport> audits(Directory directory, String field) {
    return QueryAccess.get().reports(FieldState.of(directory, field).auditOfQueries());
  }

  @Override
  public Query rewrite(IndexSearcher searcher) throws IOException {
    LuceneVersions.check();
    List<LeafReaderContext> leaves = leavesWithField(searcher);
    Weight filterWeight =
        filter == null
            ? null
            : searcher.createWeight(searcher.rewrite(filter), ScoreMode.COMPLETE_NO_SCORES, 1);
    QueryTimeout timeout = searcher.getTimeout();
    StopCondition stop = timeout == null ? StopCondition.NEVER : unused -> timeout.shouldExit();
    IndexLeaves vectors = new IndexLeaves(field);
    for (int i = 0; i < leaves.size() && !stop.isMet(0); i++) {
      LeafReaderContext leaf = leaves.get(i);
      AcceptDocs docs = accepted(leaf, filterWeight);
      vectors.add(leaf, docs, collector -> ask(leaf.reader(), collector, docs));
    }
    Request request =
        Request.nearest(k, QueryAccess.get().goal(accuracy))
            .stoppedBy(stop)
            .groupedBy(parents == null ? null : vectors.byParent(parents));
    return new HitsQuery(
        searcher.getIndexReader(), vectors.search(request, target, filter != null));
  }

  private List<LeafReaderContext> leavesWithField(IndexSearcher searcher) {
    List<LeafReaderContext> leaves = new ArrayList<>();
    for (LeafReaderContext leaf : searcher.getLeafContexts()) {
      FieldInfo info = leaf.reader().getFieldInfos().fieldInfo(field);
      if (info != null && info.hasVectorValues()) {
        if (leaves.isEmpty()) {
          checkTarget(info);
        }
        leaves.add(leaf);
      }
    }
    return leaves;
  }

  private void checkTarget(FieldInfo info) {
    if ((byteTarget != null) != (info.getVectorEncoding() == VectorEncoding.BYTE)) {
      throw new IllegalArgumentException(
          "the query's type does not fit field "
              + field
              + ", which is "
              + info.getVectorEncoding());
    }
    CheckedRows.check(
        target,
        info.getVectorDimension(),
        Similarities.geometryOf(info),
        "query",
        VectorChecks.UNNUMBERED);
  }

  private static AcceptDocs accepted(LeafReaderContext leaf, @Nullable Weight filter) {
    LeafReader reader = leaf.reader();
    if (filter == null) {
      return AcceptDocs.fromLiveDocs(reader.getLiveDocs(), reader.maxDoc());
    }
    return AcceptDocs.fromIteratorSupplier(
        () -> {
          Scorer scorer = filter.scorer(leaf);
          return scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
        },
        reader.getLiveDocs(),
        reader.maxDoc());
  }

  private void ask(LeafReader leaf, KnnCollector collector, AcceptDocs accepted)
      throws IOException {
    if (byteTarget == null) {
      leaf.searchNearestVectors(field, target, collector, accepted);
    } else {
      leaf.searchNearestVectors(field, byteTarget, collector, accepted);
    }
  }

  @Override
  public void visit(QueryVisitor visitor) {
    if (visitor.acceptField(field)) {
      visitor.visitLeaf(this);
    }
  }

  @Override
  public String toString(String defaultField) {
    return "JlannVectorQuery:"
        + field
        + "["
        + k
        + ", "
        + accuracy
        + "]"
        + (filter == null ? "" : "[" + filter + "]")
        + (parents == null ? "" : "[one child of each parent]");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof JlannVectorQuery that
        && field.equals(that.field)
        && Arrays.equals(target, that.target)
        && Arrays.equals(byteTarget, that.byteTarget)
        && k == that.k
        && accuracy.equals(that.accuracy)
        && Objects.equals(filter, that.filter)
        && Objects.equals(parents, that.parents);
  }

  @Override
  public int hashCode() {
    return Objects.hash(classHash(), field, Arrays.hashCode(target), k, accuracy, filter, parents);
  }
}
