package io.github.jlann.query.internal.plan;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.rows.RawRows;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how one segment is searched. Its rules, in order:
 *
 * <ol>
 *   <li>Without codes, or for over a quarter of the admitted rows, it is an exact scan.
 *   <li>A miss probability is a bounded scan. So is a radius without a k, and a recall or a k that
 *       the curves do not reach.
 *   <li>Any other recall takes its effort from the curves, for the k / s nearest rows if a filter
 *       passes the share s. If the results turn out to lie deeper, it is planned again.
 *   <li>An effort is a scan of cells, or a walk if that reaches the same recall with less work.
 *   <li>Wherever comparing the admitted rows is less {@link Work} than the codes, it is an exact
 *       scan after all.
 * </ol>
 *
 * <p>A walk that gives up falls back on the cells, and any other way on an exact scan.
 */
public final class Planner {
  /** The k of a search that wants every row within its limit. */
  public static final int ALL = Integer.MAX_VALUE;

  // Choices between ways that are all accurate enough. Like those of Work, they cost only time.

  /** A search for more than one in this many of the admitted rows re-ranks most of them anyway. */
  private static final int MIN_ROWS_PER_RESULT = 4;

  /** Where a typical query uses more of its allowance of codes, many would give up halfway. */
  private static final double TYPICAL_SHARE = 0.7;

  /** Under a filter that passes less, a walk would mostly visit rows that it cannot return. */
  private static final double MIN_WALK_SHARE = 0.3;

  /** A walk is taken if it saves a tenth of the work; the counts are no more exact than that. */
  private static final double WALK_ADVANTAGE = 0.9;

  /**
   * A limit from other segments spares the cells about this share of their work, and a walk none.
   */
  private static final double SHARED_LIMIT_SAVING = 0.3;

  /** Any limit near the true one serves a bounded scan, and a middling effort finds one. */
  private static final Plan.Cells OPENING = new Plan.Cells(8);

  // Safety factors for filters, which the curves do not measure. They are estimates. FilterTest and
  // RelativesRecallTest check the recall that results, also under filters that follow the data.

  /** Allows for a filter being this much stricter near a query than it is overall. */
  private static final double UNEVENNESS = 1.5;

  /** By chance, a filter's k-th row lies this many standard deviations deeper now and then. */
  private static final double CHANCE_DEVIATIONS = 3;

  /**
   * A filter that is stricter still around a query follows the shape of the data. Its rows then lie
   * at the far side of their cells, so the search is planned for this many times the depth.
   */
  private static final double CORRELATED_DEPTH = 3;

  /**
   * The curves are trusted to this many times their largest k: the first factor always, and the
   * second once they reach k = 1,000. Further out, the neighbours may lie beyond the query's
   * cluster, where the effort jumps. A smaller segment is scanned quickly under the error bound.
   */
  private static final double NEAR_REACH = 1.2, FAR_REACH = 3, FAR_K = 1000;

  /**
   * Out there the effort grows this much more in a decade than in the last, and at least doubles.
   */
  private static final double GROWTH_MARGIN = 1.3, MIN_GROWTH = 2;

  /**
   * What is asked of the segment.
   *
   * @param admitted about how many rows pass the filter
   * @param searched the rows of earlier segments if they have given k hits, and else 0
   * @param limited whether a radius or the like keeps far rows out
   */
  public record Task(Goal goal, int k, int admitted, long searched, boolean limited) {
    /** Whether the search stops at a limit that is not its own k-th row. */
    boolean isCutShort() {
      return searched > 0 || limited;
    }

    /** About how many rows beat the k-th of the earlier segments. */
    double contribution() {
      return searched > admitted ? k * ((double) admitted / (double) searched) : k;
    }
  }

  private record Planned(Task task, Plan plan) {}

  private final Segment segment;
  private final Calibration calibration;

  /** Callers mostly repeat one request. A race is harmless, as the record is immutable. */
  private @Nullable Planned last;

  public Planner(Segment segment, Calibration calibration) {
    this.segment = segment;
    this.calibration = calibration;
  }

  public Plan plan(Task task) {
    Planned planned = last;
    if (planned == null || !planned.task().equals(task)) {
      Segment.Sketched coded = segment.sketched();
      planned =
          new Planned(task, coded == null ? Plan.EXACT : new Choice(task, coded.cells()).plan());
      last = planned;
    }
    return planned.plan();
  }

  /** Whether an effort is so high that it would scan about every cell. */
  public static boolean isExhaustive(double effort, CellTable cells) {
    return effort >= Math.max(2000, 2.0 * cells.count());
  }

  /** The rules at work on one task. */
  private final class Choice {
    private final Task task;
    private final CellTable cells;

    /** The part of the rows that passes the filter. */
    private final double share;

    /** The k nearest that pass are about as far away as this many nearest of all. */
    private final double depth;

    /** As many codes as take the time of an exact scan, and of a bounded one. */
    private final long exactCodes, boundedCodes;

    Choice(Task task, CellTable cells) {
      this.task = task;
      this.cells = cells;
      RawRows raw = segment.raw();
      share = (double) task.admitted() / raw.count();
      depth = share < 1 ? Math.max(1, task.contribution()) / share : task.k();
      exactCodes = share < 1 ? Work.codesWorth(task.admitted(), raw, cells) : Long.MAX_VALUE;
      boundedCodes =
          segment.geometry().hasErrorBound() ? Work.codesOfBoundedScan(raw, cells) : Long.MAX_VALUE;
    }

    Plan plan() {
      if (task.goal() instanceof Goal.Given(Plan given)) {
        return given;
      }
      if (task.k() == ALL ? !task.limited() : task.k() >= task.admitted() / MIN_ROWS_PER_RESULT) {
        return Plan.EXACT;
      }
      return switch (task.goal()) {
        case Goal.MissProbability(double probability) -> bounded(probability);
        case Goal.AtEffort(double effort) when task.k() == ALL ->
            isExhaustive(effort, cells) ? Plan.EXACT : bounded(0.1 / effort);
        case Goal.AtEffort(double effort) -> atEffort(effort / Math.sqrt(share));
        case Goal.Recall recall -> forRecall(recall);
        case Goal.Given(Plan given) -> given;
      };
    }

    private Plan bounded(double missProbability) {
      return boundedCodes < exactCodes
          ? new Plan.Bounded(
              missProbability, task.k() == ALL || task.searched() > 0 ? null : OPENING)
          : Plan.EXACT;
    }

    private Plan inCells(Plan.Cells plan) {
      return isExhaustive(plan.effort(), cells)
          ? Plan.EXACT
          : new Plan.Cells(plan.effort(), plan.margin(), exactCodes);
    }

    private Plan atEffort(double effort) {
      return isDearerThanExact(effort)
          ? Plan.EXACT
          : cellsOrWalk(effort, curve -> curve.recallAt(effort));
    }

    private Plan forRecall(Goal.Recall recall) {
      double largestK = calibration.largestK();
      double missProbability = (1 - recall.share()) / recall.boost();
      if (calibration.curves().isEmpty() || depth > (share < 1 ? reach() : largestK)) {
        return bounded(missProbability);
      }
      double plannedDepth =
          Math.min(Math.max(largestK, depth), depth * (share < 1 ? UNEVENNESS : 1));
      double effort = recall.boost() * effortFor(recall.share(), plannedDepth);
      if (Double.isNaN(effort)
          || ((recall.boost() > 1 || plannedDepth > largestK) && isDearerThanBounded(effort))) {
        return bounded(missProbability);
      }
      if (isDearerThanExact(effort)) {
        return Plan.EXACT;
      }
      Plan first =
          recall.role() == Goal.Role.REFERENCE
              ? inCells(new Plan.Cells(effort).losingAtMost(missProbability))
              : cellsOrWalk(
                  effort,
                  curve ->
                      recall.boost() == 1
                          ? recall.share()
                          : curve.recallAt(recall.boost() * curve.effortFor(recall.share())));
      double chance = CHANCE_DEVIATIONS * Math.sqrt(depth * (1 - share) / share);
      return share < 1
          ? new Plan.Filtered(first, plannedDepth + chance, found -> deeper(recall, effort, found))
          : first;
    }

    /** A filter that follows the data is never extrapolated. */
    private Plan deeper(Goal.Recall recall, double firstEffort, double foundDepth) {
      double largestK = calibration.largestK();
      double missProbability = (1 - recall.share()) / recall.boost();
      double effort =
          recall.boost()
              * calibration.effortFor(
                  recall.share(), Math.min(largestK, CORRELATED_DEPTH * foundDepth));
      // Rows lie densely that deep, so all of the results are nearly as far as the last, where an
      // estimate's error counts in full. Half of the misses are left to routing.
      return UNEVENNESS * foundDepth > largestK || Double.isNaN(effort)
          ? bounded(missProbability)
          : inCells(
              new Plan.Cells(Math.max(effort, firstEffort)).losingAtMost(missProbability / 2));
    }

    /** How deep a filtered search is planned from the curves. */
    private double reach() {
      return calibration.largestK() * (calibration.largestK() >= FAR_K ? FAR_REACH : NEAR_REACH);
    }

    /** NaN if the curves do not reach the recall. */
    private double effortFor(double recall, double k) {
      double largestK = calibration.largestK();
      double effort = calibration.effortFor(recall, Math.min(k, largestK));
      if (k > largestK) {
        double lastGrowth = effort / calibration.effortFor(recall, largestK / 10);
        double growth = Math.max(MIN_GROWTH, GROWTH_MARGIN * lastGrowth);
        effort *= StrictMath.pow(growth, StrictMath.log10(k / largestK));
      }
      // A search that is cut short is one for fewer rows, which can take more effort.
      for (int fewer = 1; task.isCutShort() && fewer < k; fewer *= 10) {
        double forFewer = calibration.effortFor(recall, fewer);
        effort = forFewer > effort ? forFewer : effort;
      }
      return effort;
    }

    /** {@code recallOf} gives the recall of the effort, from a curve of the cells. */
    private Plan cellsOrWalk(double effort, ToDoubleFunction<RecallCurve> recallOf) {
      Plan inCells = inCells(new Plan.Cells(effort));
      // A filter that passes nearly everything is about as even near a query as it is overall.
      double walkDepth = task.k() / share * (1 + (UNEVENNESS - 1) * (1 - share));
      if (inCells instanceof Plan.Exact
          || share < MIN_WALK_SHARE
          || walkDepth > NEAR_REACH * calibration.largestWalkK()) {
        return inCells;
      }
      double k = Math.min(walkDepth, calibration.largestWalkK());
      List<RecallCurve> walks = calibration.walkCurves();
      IntToDoubleFunction recall = i -> recallOf.applyAsDouble(calibration.curves().get(i));
      double walkWork = Calibration.between(k, i -> walks.get(i).workFor(recall.applyAsDouble(i)));
      double cellWork =
          Calibration.between(k, i -> calibration.curves().get(i).workFor(recall.applyAsDouble(i)));
      double walkEffort =
          Calibration.between(k, i -> walks.get(i).effortFor(recall.applyAsDouble(i)));
      return walkWork
              < WALK_ADVANTAGE * (task.isCutShort() ? 1 - SHARED_LIMIT_SAVING : 1) * cellWork
          ? new Plan.Walk(walkEffort, k, inCells)
          : inCells;
    }

    private boolean isDearerThanBounded(double effort) {
      return isExhaustive(effort, cells) || calibration.codesAt(effort, depth) > boundedCodes;
    }

    private boolean isDearerThanExact(double effort) {
      return !calibration.curves().isEmpty()
          && calibration.codesAt(effort, depth) > TYPICAL_SHARE * (double) exactCodes;
    }
  }
}
