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
 * @param audit what checks the goal; it is ignored unless that is an {@linkplain Goal.Role#AUDITED
 *     audited} recall
 * @param grouping if there is one, only the best document of each group is returned
 */
public record Request(
    int k,
    double maxScore,
    Goal goal,
    StopCondition stop,
    RecallAudit.@Nullable Scope audit,
    Groups.@Nullable Grouping grouping) {
  public Request {
    checkK(k);
  }

  public static Request nearest(int k, Goal goal) {
    return new Request(k, Double.POSITIVE_INFINITY, goal, StopCondition.NEVER, null, null);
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
    return new Request(k, score, goal, stop, audit, grouping);
  }

  public Request stoppedBy(StopCondition other) {
    return new Request(k, maxScore, goal, other, audit, grouping);
  }

  public Request auditedBy(RecallAudit.Scope other) {
    return new Request(k, maxScore, goal, stop, other, grouping);
  }

  public Request groupedBy(Groups.@Nullable Grouping other) {
    return new Request(k, maxScore, goal, stop, audit, other);
  }

  /** One of the plain searches that this request leads to. */
  Request attempt(int rows, Goal tried) {
    boolean auditing = tried instanceof Goal.Recall recall && recall.role().isAuditing();
    return new Request(rows, maxScore, tried, auditing ? stop.forAudit() : stop, null, null);
  }
}
