package io.github.jlann.query;

import io.github.jlann.query.internal.audit.AuditTrack;
import io.github.jlann.query.internal.audit.RecallAudit;
import java.util.List;
import java.util.Locale;

/**
 * What the audit of {@link Accuracy#recall} has measured for one kind of request: a recall, a k
 * within a factor of two, and filters of about one strictness.
 */
public final class AuditReport {
  private final AuditTrack.Summary summary;

  private AuditReport(AuditTrack.Summary summary) {
    this.summary = summary;
  }

  static List<AuditReport> of(RecallAudit audit) {
    return audit.summaries().stream().map(AuditReport::new).toList();
  }

  /** The recall that was asked for. */
  public double askedRecall() {
    return summary.asked();
  }

  /** The k of the first such request. */
  public int k() {
    return summary.k();
  }

  /** Whether the requests had a filter. */
  public boolean filtered() {
    return summary.filtered();
  }

  /** How many queries have been answered. */
  public long queries() {
    return summary.queries();
  }

  /** How many of them were checked against a far more accurate search. */
  public long auditedQueries() {
    return summary.audited();
  }

  /**
   * The mean recall of the answers that were given, over about the last half million queries. It is
   * estimated from the audited ones, and is NaN before the first. Answers under the error bound
   * need no audit, and are left out.
   */
  public double measuredRecall() {
    return summary.recall();
  }

  /** The standard error of {@link #measuredRecall}. */
  public double standardError() {
    return summary.error();
  }

  /** The recall of the same queries at the calibrated effort: what they would get unaudited. */
  public double unauditedRecall() {
    return summary.recallUnraised();
  }

  /** What the calibrated effort is multiplied by: 1, or more if the audit has raised it. */
  public double effortFactor() {
    return summary.boost();
  }

  @Override
  public String toString() {
    String asked =
        String.format(
            Locale.ROOT,
            "recall %s at k = %d%s: measured %.3f +- %.3f on %d of %d queries",
            askedRecall(),
            k(),
            filtered() ? " under a filter" : "",
            measuredRecall(),
            standardError(),
            auditedQueries(),
            queries());
    return effortFactor() == 1
        ? asked
        : asked
            + String.format(
                Locale.ROOT,
                ", at %.1f times the calibrated effort, which gave %.3f",
                effortFactor(),
                unauditedRecall());
  }
}
