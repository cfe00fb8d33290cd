package io.github.jlann.store.internal.knn;

import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.QueryVector;
import io.github.jlann.query.internal.state.StopCondition;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.search.KnnCollector;

/** One of Lucene's own searches of one segment. It fills a collector, and heeds its limits. */
public final class FieldSearch implements StopCondition {
  private static final Goal GOAL = QueryAccess.get().goal(Accuracy.DEFAULT);

  /** Deleted documents look like a filter here, and must not start an audit of their own. */
  private static final double UNFILTERED_SHARE = 0.5;

  private final FieldLeaf field;
  private final KnnCollector collector;

  /** The visits that the collector has been told of. */
  private int visits;

  /** The rows that earlier rounds have collected. */
  private final BitSet collected = new BitSet(0);

  private FieldSearch(FieldLeaf field, KnnCollector collector) {
    this.field = field;
    this.collector = collector;
  }

  public static void run(FieldLeaf field, float[] query, KnnCollector collector)
      throws IOException {
    VectorChecks.checkDimension(
        query, field.info().getVectorDimension(), "query", VectorChecks.UNNUMBERED);
    if (collector.getSearchStrategy() instanceof LeafRequest request) {
      request.leaf = field;
    } else if (field.rowCount() > 0 && collector.k() > 0) {
      try {
        new FieldSearch(field, collector).collect(query);
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
    }
  }

  /**
   * A plain collector is full after k rows. Others want k distinct parents, or everything above a
   * similarity, so the search widens until its worst row is not competitive.
   */
  private void collect(float[] query) {
    double length = Frame.length(query);
    if (!Double.isFinite(length)
        || (length == 0 && Similarities.geometryOf(field.info()).normalises())) {
      collectAny();
      return;
    }
    FieldState state = Objects.requireNonNull(field.state());
    state.search(
        query,
        vector ->
            Driver.widen(
                collector.k(), 1, k -> collectRound(vector, k, state) ? collector.k() : 0));
  }

  /**
   * Gives the first rows the least score. CheckIndex searches for each stored vector, even an
   * invalid one, and takes an empty answer for damage.
   */
  private void collectAny() {
    for (int row = field.rows().next(0), count = 0;
        row < field.rowCount() && count < collector.k() && !collector.earlyTerminated();
        row = field.rows().next(row + 1)) {
      countVisits(++count);
      collector.collect(field.docOfRow().applyAsInt(row), 0);
    }
  }

  /** Returns whether the collector may want more than these k rows. */
  private boolean collectRound(QueryVector query, int k, FieldState state) {
    if (collector.earlyTerminated()) {
      return false;
    }
    int rows = field.rowCount();
    int passing =
        field.rows().estimatedSize() > UNFILTERED_SHARE * rows
            ? rows
            : field.rows().estimatedSize();
    Request request =
        Request.nearest(k, GOAL)
            .withMaxScore(
                Similarities.worstScore(field.info(), collector.minCompetitiveSimilarity()))
            .stoppedBy(this)
            .auditedBy(state.auditOfSegments().scope(RecallAudit.Shape.NEAREST, passing, rows));
    Hits hits = Driver.search(request, query, List.of(field.segment().leaf(field.rows(), 0)));
    countVisits(Math.max(1, hits.stats().rowsReranked()));
    float leastScore = 0;
    for (int rank = 0; rank < hits.size(); rank++) {
      leastScore = Similarities.luceneScore(field.info(), hits.scores()[rank]);
      if (!collected.get(hits.docs()[rank])) {
        collector.collect(field.docOfRow().applyAsInt(hits.docs()[rank]), leastScore);
      }
    }
    if (hits.size() < k || collector.minCompetitiveSimilarity() >= leastScore) {
      return false;
    }
    Arrays.stream(hits.docs()).forEach(collected::set);
    return true;
  }

  @Override
  public boolean isMet(long rowsCompared) {
    countVisits(rowsCompared);
    return collector.earlyTerminated();
  }

  /** An audit's searches heed a timeout, but are no visits. */
  @Override
  public StopCondition forAudit() {
    return rowsCompared -> collector.earlyTerminated();
  }

  /**
   * Brings the collector's count up to the rows that this round has compared exactly. A wider round
   * compares the earlier rounds' rows again, so rounds do not add up. The count stays within the
   * accepted rows, because a filtered query would take more for a failure and search again exactly.
   * It also stays within the visit limit, which a search notices up to one batch of rows late.
   */
  private void countVisits(long compared) {
    long most = Math.min(Math.max(1, field.rows().estimatedSize()), collector.visitLimit());
    int total = (int) Math.min(compared, most);
    if (total > visits) {
      collector.incVisitedCount(total - visits);
      visits = total;
    }
  }
}
