package io.github.jlann.query.internal.candidates;

import io.github.jlann.embed.internal.product.ProductScreen;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.plan.Work;
import io.github.jlann.query.internal.rerank.ExactScorer;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.state.AdmittedRows;
import io.github.jlann.query.internal.state.LeafQuery;
import java.util.List;

/**
 * One exact scan for many queries. A matrix product in floats screens the rows, and those that pass
 * are scored in doubles. So each query gets the very results, and the counts, of a scan of its own.
 */
final class ProductScan {
  private final RawRows raw;
  private final List<LeafQuery> queries;
  private final AdmittedRows rows;
  private final ProductScreen screen;
  private final ExactScorer scorer;
  private final int[] block = new int[ProductScreen.BLOCK_ROWS];
  private int blockSize;

  /** {@code rows} holds all that any of the queries admits. */
  ProductScan(
      Segment segment, ProductScreen.Score score, List<LeafQuery> queries, AdmittedRows rows) {
    this.queries = queries;
    this.rows = rows;
    raw = segment.raw();
    float[][] vectors =
        queries.stream().map(query -> query.vector().values()).toArray(float[][]::new);
    screen = new ProductScreen(score, vectors, raw::get, raw.count());
    scorer = new ExactScorer(segment.geometry(), raw);
    for (int i = 0; i < vectors.length; i++) {
      screen.setLimit(i, queries.get(i).limit());
    }
  }

  void run(ReadAhead readAhead) {
    int next = rows.next(0);
    for (int screened = 0; next < raw.count(); screened += blockSize) {
      int wanted = ProductScreen.blockRowsAfter(screened);
      for (blockSize = 0; blockSize < wanted && next < raw.count(); next = rows.next(next + 1)) {
        block[blockSize++] = next;
      }
      readAhead.scanTo(raw, rows, block[0], block[blockSize - 1] + 1);
      if (!settle(screen.screen(block, blockSize))) {
        return;
      }
    }
  }

  /** Scores the rows that have passed. Returns whether any query wants more. */
  private boolean settle(long[] passed) {
    long rowWork = Work.ofRow(raw);
    boolean running = false;
    for (int i = 0; i < passed.length; i++) {
      LeafQuery query = queries.get(i);
      if (query.isStopped()) {
        continue;
      }
      long admitted = admittedBy(query);
      if ((passed[i] & admitted) != 0) {
        offer(query, passed[i] & admitted);
        screen.setLimit(i, query.limit());
      }
      query.meter().countRows(Long.bitCount(admitted), rowWork);
      running |= !query.isStopped();
    }
    return running;
  }

  /** A bit for each row of the block. */
  @SuppressWarnings("ReferenceEquality") // Comparing two sets of rows would be dear.
  private long admittedBy(LeafQuery query) {
    int first = query.base() + block[0];
    int last = query.base() + block[blockSize - 1];
    if (query.rows() == rows && query.vector().excluded().isClearOf(first, last)) {
      return (1L << blockSize) - 1;
    }
    long admitted = 0;
    for (int i = 0; i < blockSize; i++) {
      admitted |= query.admits(block[i]) ? 1L << i : 0;
    }
    return admitted;
  }

  private void offer(LeafQuery query, long candidates) {
    scorer.setQuery(query.vector().values());
    // So many pass only if the limit is falling fast, or the product's error hides the distances.
    boolean likelyToFail = Long.bitCount(candidates) > ProductScreen.BLOCK_ROWS / 2;
    for (long left = candidates; left != 0; left &= left - 1) {
      int row = block[Long.numberOfTrailingZeros(left)];
      if (likelyToFail) {
        scorer.offer(row, query.best(), true);
      } else {
        query.best().offer(scorer.score(row), row);
      }
    }
  }
}
