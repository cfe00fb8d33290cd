package io.github.jlann.query.internal.search;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.state.StopCondition;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of the {@link Driver}, for one query or many.
 *
 * @param k how many documents, or groups; {@link Planner#ALL} for all within {@code maxScore}
 * @param maxScore no document with a greater score is returned
 * @param audit what checks the goal, if that is an audited recall
 * @param filterShare the part of the live documents that the caller's filter passes, by which the
 *     audit tells requests apart
 * @param grouping if there is one, only the best document of each group is returned
 */
public record Request(
    int k,
    double maxScore,
    Goal goal,
    StopCondition stop,
    @Nullable RecallAudit audit,
    double filterShare,
    Groups.@Nullable Grouping grouping) {
  public Request {
    checkK(k);
  }

  public static Request nearest(int k, Goal goal) {
    return new Request(k, Double.POSITIVE_INFINITY, goal, StopCondition.NEVER, null, 1, null);
  }

  /** Refuses a number of neighbours that nobody can want. */
  public static int checkK(int k) {
    if (k < 1) {
      throw new IllegalArgumentException("k must be at least 1, but is " + k);
    }
    return k;
  }

  /** Refuses a radius that is no number, and rounds it as distances are. */
  public static float checkRadius(double radius) {
    if (Double.isNaN(radius)) {
      throw new IllegalArgumentException("the radius is NaN");
    }
    return (float) radius;
  }

  /** Only the documents whose reported distance is at most the radius. */
  public Request within(double radius, Geometry geometry) {
    return withMaxScore(geometry.scoreWithin(checkRadius(radius)));
  }

  public Request withMaxScore(double score) {
    return new Request(k, score, goal, stop, audit, filterShare, grouping);
  }

  public Request stoppedBy(StopCondition other) {
    return new Request(k, maxScore, goal, other, audit, filterShare, grouping);
  }

  public Request auditedBy(RecallAudit other, double share) {
    return new Request(k, maxScore, goal, stop, other, share, grouping);
  }

  public Request groupedBy(Groups.@Nullable Grouping other) {
    return new Request(k, maxScore, goal, stop, audit, filterShare, other);
  }

  /** One pass over the leaves that this request leads to. */
  Request pass(int rows, Goal tried) {
    boolean auditing = tried instanceof Goal.Recall recall && recall.role().isAuditing();
    return new Request(rows, maxScore, tried, auditing ? stop.forAudit() : stop, null, 1, null);
  }
}
