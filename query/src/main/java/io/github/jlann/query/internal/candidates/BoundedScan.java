package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.FineCodes;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.query.internal.plan.Effort;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.Reranker;
import io.github.jlann.query.internal.state.LeafQuery;

/**
 * Re-ranks every row that its error bound does not rule out. A row is judged once, in its primary
 * cell, and a cell is skipped only on a bound that always holds.
 */
final class BoundedScan implements Way<Plan.Bounded> {
  private final CellReader reader;
  private final CellTable cells;
  private final Probe probe;
  private final CellScan opening;
  private final Reranker reranker;

  BoundedScan(CellReader reader, CellScan opening, Reranker reranker) {
    this.reader = reader;
    this.opening = opening;
    this.reranker = reranker;
    cells = reader.cells;
    probe = reader.probe;
  }

  /** The nearer the rows that the query holds already, the less there is to do. */
  @Override
  public boolean search(LeafQuery query, Plan.Bounded plan) {
    if (plan.opening() != null && query.best().size() == 0) {
      opening.search(query, plan.opening());
    }
    int[] held = query.best().rows();
    for (int row : held) {
      reader.marks.mark(row);
    }
    // A row that must pass two codes can be lost by either.
    float deviations =
        Effort.upperNormalQuantile(plan.missProbability() / (reader.fine == null ? 1 : 2));
    for (int cell = 0; cell < cells.count() && reader.readAhead.isActive(); cell++) {
      if (probe.leastKey(cells.shape(cell), reader.centroidKey(cell)) <= limit(query)) {
        reader.announce(cell, cells.shape(cell).primaries());
      }
    }
    reranker.start(query);
    for (int cell = 0; cell < cells.count() && !query.isStopped(); cell++) {
      float centroidKey = cells.centroidKey(probe, cell);
      if (probe.leastKey(cells.shape(cell), centroidKey) <= limit(query)) {
        rerankPrimaries(query, cell, centroidKey, deviations);
      }
    }
    reranker.finish(query);
    for (int row : held) {
      reader.marks.unmark(row);
    }
    return true;
  }

  private void rerankPrimaries(LeafQuery query, int cell, float centroidKey, float deviations) {
    CellShape shape = cells.shape(cell);
    FineCodes.Reader fine = reader.fine;
    int hits =
        reader.scan(query.meter(), cell, shape.primaries(), centroidKey, deviations, limit(query));
    for (int hit = 0; hit < hits && !query.isStopped(); hit++) {
      int entry = reader.entry(hit);
      int row = cells.id(shape, entry);
      if (reader.bound(hit) > limit(query) || reader.marks.isMarked(row) || !query.admits(row)) {
        continue;
      }
      if (fine == null
          || fine.estimate(shape, entry, centroidKey)
                  - deviations * fine.deviation(shape, entry, centroidKey)
              <= limit(query)) {
        reranker.compareSoon(query, row);
      }
    }
  }

  private float limit(LeafQuery query) {
    return probe.keyOf(query.limit());
  }
}
