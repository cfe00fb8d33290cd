package io.github.jlann.query.internal.pairs;

import io.github.jlann.embed.internal.product.ProductScreen;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.RawRows;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Screens every pair of one bucket by a matrix product, and so misses none. */
final class ProductPairs implements Scan {
  private final RawRows rows;
  private final Buckets bucket;
  private final ProductScreen.Score score;
  private final double limit;
  private final int[] block = new int[ProductScreen.BLOCK_ROWS];

  private @Nullable ProductScreen screen;
  private int first;
  private int[] from = {};
  private int next;
  private int end;

  ProductPairs(RawRows rows, Geometry geometry, double maxScore, Buckets bucket) {
    this.rows = rows;
    this.bucket = bucket;
    // The Euclidean distance is never above the Manhattan distance, so it can screen for that.
    score =
        Objects.requireNonNullElse(geometry.productScore(), ProductScreen.Score.SQUARED_DISTANCE);
    limit = geometry == Geometry.MANHATTAN ? maxScore * maxScore : maxScore;
  }

  @Override
  public void start(int firstPosition, int endPosition) {
    first = firstPosition;
    from = new int[endPosition - firstPosition];
    int[] to = new int[from.length];
    bucket.partners(first, from.length, from, to);
    next = from[0];
    end = to[0];
    screen = null;
  }

  @Override
  public boolean step(Verifier verifier) {
    if (next >= end) {
      return false;
    }
    int count = Math.min(block.length, end - next);
    for (int i = 0; i < count; i++) {
      block[i] = bucket.rowAt(next + i);
    }
    if (screen == null) {
      screen = newScreen();
    }
    long[] passed = screen.screen(block, count);
    for (int query = 0; query < passed.length; query++) {
      for (long left = passed[query]; left != 0; left &= left - 1) {
        int i = Long.numberOfTrailingZeros(left);
        if (next + i >= from[query]) {
          verifier.verify(bucket.rowAt(first + query), block[i]);
        }
      }
    }
    next += count;
    return true;
  }

  private ProductScreen newScreen() {
    float[][] queries = new float[from.length][rows.dimension()];
    for (int query = 0; query < queries.length; query++) {
      rows.get(bucket.rowAt(first + query), queries[query]);
    }
    ProductScreen made = new ProductScreen(score, queries, rows::get, rows.count());
    for (int query = 0; query < queries.length; query++) {
      made.setLimit(query, limit);
    }
    return made;
  }
}
