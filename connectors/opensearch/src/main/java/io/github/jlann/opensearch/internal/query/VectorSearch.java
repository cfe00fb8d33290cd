package io.github.jlann.opensearch.internal.query;

import io.github.jlann.query.Accuracy;
import io.github.jlann.store.JlannVectorQuery;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.queries.function.FunctionScoreQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.FullPrecisionFloatVectorSimilarityValuesSource;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;
import org.opensearch.common.lucene.search.Queries;

/** Finds the k nearest vectors that pass a filter. */
@SuppressWarnings("ArrayRecordComponent") // Compared by its values.
record VectorSearch(
    String field,
    VectorSimilarityFunction similarity,
    float[] target,
    int k,
    Accuracy accuracy,
    @Nullable Query filter)
    implements ShardSearch {

  @Override
  public Query run(IndexSearcher searcher) throws IOException {
    return toQuery().rewrite(searcher);
  }

  JlannVectorQuery toQuery() {
    return new JlannVectorQuery(field, target, k, accuracy, filter);
  }

  /**
   * Matches the vectors of some documents that pass the filter, and scores those that it is asked
   * about.
   */
  Query scoreAll(Query documents) {
    return new FunctionScoreQuery(
        Queries.filtered(new FieldExistsQuery(field), Queries.filtered(documents, filter)),
        new FullPrecisionFloatVectorSimilarityValuesSource(target, field, similarity));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VectorSearch that
        && field.equals(that.field)
        && similarity == that.similarity
        && Arrays.equals(target, that.target)
        && k == that.k
        && accuracy.equals(that.accuracy)
        && Objects.equals(filter, that.filter);
  }

  @Override
  public int hashCode() {
    return Objects.hash(field, similarity, Arrays.hashCode(target), k, accuracy, filter);
  }

  @Override
  public String toString() {
    return field + "[" + k + ", " + accuracy + "]" + (filter == null ? "" : "[" + filter + "]");
  }
}
