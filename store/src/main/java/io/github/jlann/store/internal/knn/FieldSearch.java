package io.github.jlann.store.internal.knn;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.SharedSearch;
import io.github.jlann.query.internal.accuracy.AuditTrack;
import io.github.jlann.query.internal.accuracy.RecallAudit;
import io.github.jlann.query.internal.rerank.Hits;
import io.github.jlann.query.internal.rerank.Ranking;
import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.query.internal.search.Plan;
import io.github.jlann.store.internal.codec.StoredField;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.KnnVectorValues;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** One search of a field in one segment. It fills a Lucene collector, and heeds its limits. */
public final class FieldSearch {
  private static final Plan DEFAULT_PLAN = QueryAccess.get().plan(Accuracy.DEFAULT);
  private static final int WIDENING = 4;

  /** Deleted documents look like a filter here, and must not start an audit of their own. */
  private static final double UNFILTERED_SHARE = 0.5;

  /** One search's rows, nearest first, with their scores at full precision. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Answer(Hits hits, double[] scores) {}

  private final FieldInfo info;
  private final RecallAudit audit;
  private final CalibratedSegment segment;
  private final float[] query;
  private final KnnCollector collector;
  private final @Nullable KnnVectorValues sparse;
  private final int count;
  private final RowSet accepted;

  /** Whether a search of the current round has told the collector of its visits. */
  private boolean roundIsCounted;

  /** The visits that the collector has been told of. */
  private int visits;

  /** The rows that earlier rounds have collected. */
  private @Nullable FixedBitSet collected;

  public FieldSearch(
      StoredField field,
      VectorEncoding encoding,
      float[] query,
      KnnCollector collector,
      AcceptDocs acceptDocs)
      throws IOException {
    info = field.encodedAs(encoding);
    VectorChecks.checkDimension(query, info.getVectorDimension(), "query", VectorChecks.UNNUMBERED);
    audit = field.audits().ofSegments();
    this.query = query;
    this.collector = collector;
    segment = field.segment();
    sparse = field.sparseValues();
    count = segment.segment().raw().count();
    accepted = count == 0 ? RowSet.ALL : AcceptedRows.of(acceptDocs, sparse, count);
  }

  public void run() throws IOException {
    if (count == 0 || collector.k() == 0) {
      return;
    }
    try {
      if (collector.getSearchStrategy() instanceof SharedStrategy strategy) {
        strategy.searchSegment(info, segment, accepted, this::docOf);
      } else if (!hasDistances()) {
        collectAny();
      } else if (segment.segment().geometry() == Similarities.geometryOf(info)) {
        widenUntilSatisfied(segment);
      } else {
        // The codes are for Manhattan distance, but Lucene's queries expect the field's similarity.
        widenUntilSatisfied(Similarities.scanned(segment.segment().raw(), info));
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private boolean hasDistances() {
    double length = Frame.length(query);
    return Double.isFinite(length)
        && (length > 0 || Similarities.geometryOf(info) != Geometry.COSINE);
  }

  /**
   * Gives the first rows the least score. CheckIndex searches for each stored vector, even an
   * invalid one, and takes an empty answer for damage.
   */
  private void collectAny() {
    for (int row = accepted.next(0);
        row < count && visits < collector.k() && !collector.earlyTerminated();
        row = accepted.next(row + 1)) {
      countVisits(visits + 1L);
      collector.collect(docOf(row), 0);
    }
  }

  /**
   * A plain collector is full after k rows. Others want k distinct parents, or everything above a
   * similarity, so the search is repeated with a larger k until its worst row is not competitive.
   */
  private void widenUntilSatisfied(CalibratedSegment searched) {
    for (int k = collector.k();
        !collector.earlyTerminated();
        k = (int) Math.min(Integer.MAX_VALUE, (long) k * WIDENING)) {
      Answer answer = runRound(searched, k);
      int[] found = answer.hits().rows();
      float leastScore = 0;
      for (int rank = 0; rank < found.length; rank++) {
        assert accepted.contains(found[rank]) : "row " + found[rank] + " is not accepted";
        leastScore = Similarities.luceneScore(info, answer.scores()[rank]);
        if (collected == null || !collected.get(found[rank])) {
          collector.collect(docOf(found[rank]), leastScore);
        }
      }
      if (found.length < k || collector.minCompetitiveSimilarity() >= leastScore) {
        return;
      }
      FixedBitSet rows = collected == null ? new FixedBitSet(count) : collected;
      for (int row : found) {
        rows.set(row);
      }
      collected = rows;
    }
  }

  private Answer runRound(CalibratedSegment searched, int k) {
    roundIsCounted = false;
    // A segment without a calibration meets the recall by the error bound, and would dilute the
    // audit.
    if (searched.calibration().curves().isEmpty()) {
      return search(searched, k, DEFAULT_PLAN);
    }
    double share = (double) accepted.size() / count;
    AuditTrack track =
        QueryAccess.get()
            .track(audit, Accuracy.DEFAULT, k, share > UNFILTERED_SHARE ? 1 : share, count);
    return Objects.requireNonNull(track).search(plan -> search(searched, k, plan), Answer::hits);
  }

  private Answer search(CalibratedSegment searched, int k, Plan plan) {
    return RecentImages.use(
        query, images -> search(searched, SharedSearch.nearest(query, k, plan, images)));
  }

  /**
   * Only a round's first search counts towards the visit limit. Those of an audit heed a timeout.
   */
  private Answer search(CalibratedSegment searched, SharedSearch search) {
    boolean counts = !roundIsCounted;
    roundIsCounted = true;
    search.cap(Similarities.worstScore(info, collector.minCompetitiveSimilarity()));
    search.stopWhen(
        compared -> {
          if (counts) {
            countVisits(compared);
          }
          return collector.earlyTerminated();
        });
    long compared =
        search.search(searched, accepted, Ranking.NO_ROW, 0, (unusedId, unusedDistance) -> {});
    if (counts) {
      countVisits(Math.max(1, compared));
    }
    return new Answer(search.finish(searched.segment().geometry()), search.scores());
  }

  /**
   * Brings the collector's count up to the rows that this round has compared exactly. A wider round
   * compares the earlier rounds' rows again, so rounds do not add up. The count stays within the
   * accepted rows, because a filtered query would take more for a failure and search again exactly.
   * It also stays within the visit limit, which a search notices up to one batch of rows late.
   */
  private void countVisits(long compared) {
    long most = Math.min(Math.clamp(accepted.size(), 1, count), collector.visitLimit());
    int total = (int) Math.min(compared, most);
    if (total > visits) {
      collector.incVisitedCount(total - visits);
      visits = total;
    }
  }

  private int docOf(int row) {
    return sparse == null ? row : sparse.ordToDoc(row);
  }
}
