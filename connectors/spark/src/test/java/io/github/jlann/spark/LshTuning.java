package io.github.jlann.spark;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.ml.feature.BucketedRandomProjectionLSHModel;
import org.apache.spark.ml.linalg.Vector;

/**
 * Finds the bucket length at which LSH compares the fewest pairs for a recall. It knows the very
 * queries, their true neighbours and the model's projections, as no user would.
 */
final class LshTuning {
  static final int MAX_TABLES = 12;

  /** A model with buckets this short gives the projections themselves. */
  static final double FINE_BUCKET = 1e-6;

  private static final double WIDTH_STEP = 1.02;

  record Setting(int tables, double bucketLength, double recall, long pairsPerQuery) {}

  private final double[][] rows;
  private final double[][] queries;
  private final int[][] truth;

  LshTuning(
      BucketedRandomProjectionLSHModel fine, float[][] rows, float[][] queries, int[][] truth) {
    this.rows = project(fine, rows);
    this.queries = project(fine, queries);
    this.truth = truth;
  }

  private static double[][] project(BucketedRandomProjectionLSHModel fine, float[][] vectors) {
    return Arrays.stream(vectors)
        .map(vector -> Arrays.stream(fine.hashFunction(Data.toMl(vector))))
        .map(hashes -> hashes.mapToDouble((Vector hash) -> hash.apply(0) * FINE_BUCKET).toArray())
        .toArray(double[][]::new);
  }

  /** The narrowest buckets that reach the recall. One table may need infinite ones. */
  Setting narrowest(int tables, double recall) {
    double width = 1000 * FINE_BUCKET;
    while (recall(tables, width) < recall) {
      width *= WIDTH_STEP;
    }
    return new Setting(tables, width, recall(tables, width), pairs(tables, width) / queries.length);
  }

  private static long bucket(double projection, double width) {
    return (long) Math.floor(projection / width);
  }

  private double recall(int tables, double width) {
    long found = 0;
    for (int query = 0; query < queries.length; query++) {
      for (int row : truth[query]) {
        int table = 0;
        while (table < tables
            && bucket(rows[row][table], width) != bucket(queries[query][table], width)) {
          table++;
        }
        found += table < tables ? 1 : 0;
      }
    }
    return found / (double) (queries.length * truth[0].length);
  }

  private long pairs(int tables, double width) {
    long pairs = 0;
    for (int table = 0; table < tables; table++) {
      Map<Long, Integer> sizes = new HashMap<>();
      for (double[] row : rows) {
        sizes.merge(bucket(row[table], width), 1, Integer::sum);
      }
      for (double[] query : queries) {
        pairs += sizes.getOrDefault(bucket(query[table], width), 0);
      }
    }
    return pairs;
  }
}
