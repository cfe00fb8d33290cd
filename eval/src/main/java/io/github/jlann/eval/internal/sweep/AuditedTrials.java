package io.github.jlann.eval.internal.sweep;

import io.github.jlann.eval.internal.workload.Workload;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.AuditReport;
import io.github.jlann.query.VectorIndex;
import java.io.IOException;
import java.util.Optional;

/**
 * Tries a recall target under the audit, which has state. A new audit checks every query until it
 * knows enough, and answers slowly meanwhile. So the trial's recall is that of the first pass over
 * the queries, and it is handed over for timing only once the audit has settled.
 */
final class AuditedTrials {
  /** The audit has settled once it checks under one in a hundred of so many searches in a row. */
  private static final int WINDOW = 400;

  /** Queries that keep restarting the audit are timed as they are after this many more searches. */
  private static final int MAX_SETTLING_SEARCHES = 8000;

  private AuditedTrials() {}

  /** The index must not have been asked for this recall before. */
  static Trial run(Setting setting, VectorIndex index, Workload workload) throws IOException {
    assert report(index, setting).isEmpty() : "the audit is fresh";
    Accuracy accuracy = setting.accuracy();
    Trial.Search search = query -> index.search(query, workload.k(), accuracy).rows();
    Trial first = Trial.of(setting, search, workload);

    AuditReport report = report(index, setting).orElseThrow();
    for (int asked = 0; asked < MAX_SETTLING_SEARCHES; asked += WINDOW) {
      long before = report.auditedQueries();
      for (int i = asked; i < asked + WINDOW; i++) {
        search.rows(workload.queries()[i % workload.queries().length]);
      }
      report = report(index, setting).orElseThrow();
      if (report.auditedQueries() - before < WINDOW / 100) {
        break;
      }
    }
    return first.with(
        new Audit(
            Trial.of(setting, search, workload).recall(),
            report.measuredRecall(),
            report.standardError(),
            report.auditedQueries(),
            report.effortFactor()));
  }

  private static Optional<AuditReport> report(VectorIndex index, Setting setting) {
    return index.audits().stream()
        .filter(report -> report.askedRecall() == setting.value())
        .findFirst();
  }
}
