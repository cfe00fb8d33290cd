package io.github.jlann.store;

import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.SharedSearch;
import io.github.jlann.query.internal.accuracy.AuditTrack;
import io.github.jlann.query.internal.rerank.StopCondition;
import io.github.jlann.query.internal.search.Plan;
import io.github.jlann.store.internal.codec.LuceneVersions;
import io.github.jlann.store.internal.knn.FieldAudits;
import io.github.jlann.store.internal.knn.HitsQuery;
import io.github.jlann.store.internal.knn.SharedStrategy;
import io.github.jlann.store.internal.knn.Similarities;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.IndexReader;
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
 * thread, and each looks only for what beats the results so far. A segment in another format is
 * scanned exactly. When the searcher's timeout expires, the search ends with what it has found.
 *
 * <p>A recall is audited for the field and the directory, across all readers of it.
 */
public final class JlannVectorQuery extends Query {
  private static final Comparator<LeafReaderContext> LARGEST_FIRST =
      Comparator.comparingInt(leaf -> -leaf.reader().numDocs());

  private final String field;
  private final float[] target;
  private final byte @Nullable [] byteTarget;
  private final int k;
  private final Accuracy accuracy;
  private final @Nullable Query filter;

  /** A query of a field of floats. */
  public JlannVectorQuery(String field, float[] target, int k, Accuracy accuracy) {
    this(field, target, k, accuracy, null);
  }

  /** A query of a field of floats, among the documents that match a filter if there is one. */
  public JlannVectorQuery(
      String field, float[] target, int k, Accuracy accuracy, @Nullable Query filter) {
    this(field, target.clone(), null, k, accuracy, filter);
  }

  /** A query of a field of bytes, among the documents that match a filter if there is one. */
  public JlannVectorQuery(
      String field, byte[] target, int k, Accuracy accuracy, @Nullable Query filter) {
    this(field, Similarities.toFloats(target), target.clone(), k, accuracy, filter);
  }

  private JlannVectorQuery(
      String field,
      float[] target,
      byte @Nullable [] byteTarget,
      int k,
      Accuracy accuracy,
      @Nullable Query filter) {
    this.field = Objects.requireNonNull(field, "field");
    this.target = target;
    this.byteTarget = byteTarget;
    this.k = Plan.checkK(k);
    this.accuracy = Objects.requireNonNull(accuracy, "accuracy");
    this.filter = filter;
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
    List<AcceptDocs> accepted = new ArrayList<>();
    long passing = 0;
    long live = 0;
    for (int i = 0; i < leaves.size() && !stop.isMet(0); i++) {
      accepted.add(accepted(leaves.get(i), filterWeight));
      live += leaves.get(i).reader().numDocs();
      passing += filter == null ? 0 : accepted.getLast().cost();
    }
    IndexReader reader = searcher.getIndexReader();
    AuditTrack track =
        live == 0
            ? null
            : QueryAccess.get()
                .track(
                    FieldAudits.of(reader, leaves.getFirst().reader(), field).ofQueries(),
                    accuracy,
                    k,
                    filter == null ? 1 : (double) passing / (double) live,
                    leaves.getFirst().reader().maxDoc());
    Function<Plan, SharedStrategy.Answer> search = plan -> search(leaves, accepted, plan, stop);
    try {
      SharedStrategy.Answer answer =
          track == null
              ? search.apply(QueryAccess.get().plan(accuracy))
              : track.search(search, SharedStrategy.Answer::hits);
      return new HitsQuery(reader, answer.docs());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private SharedStrategy.Answer search(
      List<LeafReaderContext> leaves, List<AcceptDocs> accepted, Plan plan, StopCondition stop) {
    SharedSearch search = SharedSearch.nearest(target, k, plan, leaves.size());
    search.stopWhen(stop);
    SharedStrategy strategy = new SharedStrategy(search);
    try {
      for (int i = 0; i < accepted.size() && !search.shouldStop(); i++) {
        LeafReaderContext leaf = leaves.get(i);
        AcceptDocs docs = accepted.get(i);
        strategy.searchLeaf(leaf, field, docs, collector -> ask(leaf.reader(), collector, docs));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return strategy.finish();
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
    leaves.sort(LARGEST_FIRST);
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
        + (filter == null ? "" : "[" + filter + "]");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof JlannVectorQuery that
        && field.equals(that.field)
        && Arrays.equals(target, that.target)
        && Arrays.equals(byteTarget, that.byteTarget)
        && k == that.k
        && accuracy.equals(that.accuracy)
        && Objects.equals(filter, that.filter);
  }

  @Override
  public int hashCode() {
    return Objects.hash(classHash(), field, Arrays.hashCode(target), k, accuracy, filter);
  }
}
