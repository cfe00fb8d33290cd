package io.github.jlann.datasets.internal.sparse;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * Takes the entries of a matrix in any order, and gives them back by rows. Its memory follows the
 * entries that wait, and neither the rows nor the columns.
 *
 * <p>Neighbouring rows share a bucket. An entry is one long: the row within the bucket, the column,
 * and the bits of the value. So sorting a bucket's longs orders them by row and column.
 */
final class EntrySorter {
  private static final int COLUMN_BITS = 20;
  private static final int ROW_SHIFT = Float.SIZE + COLUMN_BITS;
  private static final int BUCKET_ROWS = 1 << (Long.SIZE - 1 - ROW_SHIFT);

  private final Map<Long, LongStream.Builder> buckets = new HashMap<>();
  private long[] sorted = {};
  private int next;

  void add(long row, int column, float value) {
    long bits = Integer.toUnsignedLong(Float.floatToRawIntBits(value));
    buckets
        .computeIfAbsent(row / BUCKET_ROWS, unused -> LongStream.builder())
        .add((row % BUCKET_ROWS) << ROW_SHIFT | (long) column << Float.SIZE | bits);
  }

  /**
   * Removes a row, in which the values of a repeated column add up. Every row is taken, in order.
   * Entries come either all before the first row is taken, or each just before its own.
   */
  SparseRow take(long row, int dimension, Map<String, Object> metadata) {
    LongStream.Builder bucket = buckets.remove(row / BUCKET_ROWS);
    if (bucket != null) {
      sorted = bucket.build().toArray();
      Arrays.sort(sorted);
      next = 0;
    }
    int end = next;
    while (end < sorted.length && sorted[end] >>> ROW_SHIFT == row % BUCKET_ROWS) {
      end++;
    }
    int[] columns = new int[end - next];
    float[] values = new float[end - next];
    int count = 0;
    for (; next < end; count++) {
      columns[count] = column(sorted[next]);
      double sum = 0;
      for (; next < end && column(sorted[next]) == columns[count]; next++) {
        sum += Float.intBitsToFloat((int) sorted[next]);
      }
      values[count] = (float) sum;
    }
    return new SparseRow(
        dimension, Arrays.copyOf(columns, count), Arrays.copyOf(values, count), metadata);
  }

  private static int column(long entry) {
    return (int) (entry >>> Float.SIZE) & ((1 << COLUMN_BITS) - 1);
  }
}
