package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.testing.Sample;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Clustered rows, and queries that lie between all clusters and so need far more effort. */
final class UnlikeQueries {
  static final int K = 10;
  static final float[][] ROWS = Data.clustered(6000, 32, seed(1));
  static final float[][] SAMPLE = Data.gaussian(400, 32, 0.5, seed(2));
  static final float[][] QUERIES = Data.gaussian(400, 32, 0.5, seed(3));
  static final Accuracy UNAUDITED = Accuracy.DEFAULT.unaudited();

  /** A few deleted rows change so few true neighbours that this list covers them. */
  private static final List<List<Integer>> NEAREST =
      Arrays.stream(QUERIES)
          .map(query -> Data.nearest(Metric.EUCLIDEAN, ROWS, query, 10 * K, any -> true))
          .toList();

  private UnlikeQueries() {}

  static VectorStoreBuilder builder() {
    return VectorStore.builder().sketchDimension(64).threads(1);
  }

  /** The recalls of answers to the queries, among the rows that pass. */
  static Sample recalls(List<List<Hit>> answers, IntPredicate passes) {
    Sample recalls = new Sample();
    for (int i = 0; i < QUERIES.length; i++) {
      recalls.addRecall(
          NEAREST.get(i).stream().filter(passes::test).limit(K).toList(),
          Data.rowsOf(answers.get(i)));
    }
    return recalls;
  }

  static Sample unauditedRecalls(VectorStore store, IntPredicate passes) throws IOException {
    return recalls(store.searchAll(QUERIES, K, UNAUDITED), passes);
  }
}
