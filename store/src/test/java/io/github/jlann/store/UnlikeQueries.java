package io.github.jlann.store;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;

/** Clustered rows, and queries that lie between all clusters and so need far more effort. */
final class UnlikeQueries {
  static final int K = 10;
  static final float[][] ROWS = Data.clustered(6000, 32, 1);
  static final float[][] SAMPLE = draw(400, 2);
  static final float[][] QUERIES = draw(300, 3);
  static final Accuracy UNAUDITED = Accuracy.DEFAULT.unaudited();

  /** A few deleted rows change so few true neighbours that this list covers them. */
  private static final List<List<Integer>> NEAREST =
      Arrays.stream(QUERIES)
          .map(query -> Data.nearest(Metric.EUCLIDEAN, ROWS, query, 10 * K, any -> true))
          .toList();

  private UnlikeQueries() {}

  private static float[][] draw(int count, long seed) {
    Random random = new Random(seed);
    float[][] queries = new float[count][ROWS[0].length];
    for (float[] query : queries) {
      for (int i = 0; i < query.length; i++) {
        query[i] = (float) random.nextGaussian() / 2;
      }
    }
    return queries;
  }

  static VectorStoreBuilder builder() {
    return VectorStore.builder().sketchDimension(64).threads(1);
  }

  /** The recall of answers to the queries, among the rows that pass. */
  static double recall(List<List<Hit>> answers, IntPredicate passes) {
    long found = 0;
    for (int i = 0; i < QUERIES.length; i++) {
      List<Integer> rows = Data.rowsOf(answers.get(i));
      found += NEAREST.get(i).stream().filter(passes::test).limit(K).filter(rows::contains).count();
    }
    return (double) found / (K * QUERIES.length);
  }

  static double unauditedRecall(VectorStore store, IntPredicate passes) throws IOException {
    return recall(store.searchAll(QUERIES, K, UNAUDITED), passes);
  }
}
