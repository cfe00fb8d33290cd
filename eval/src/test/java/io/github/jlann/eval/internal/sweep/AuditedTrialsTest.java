package io.github.jlann.eval.internal.sweep;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.datasets.internal.truth.Distance;
import io.github.jlann.datasets.internal.truth.GroundTruth;
import io.github.jlann.eval.internal.workload.Workload;
import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.query.Metric;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@Statistical
class AuditedTrialsTest {
  private static final int K = 10;
  private static final int DIMENSION = 32;

  private final SeededRandom random = new SeededRandom(seed(1), "audited trials");

  private float[][] noise(int count) {
    return Stream.generate(() -> random.gaussians(DIMENSION)).limit(count).toArray(float[][]::new);
  }

  @Test
  void hardQueriesShowARaisedEffortAndAreTimedWithFewAudits() throws IOException {
    // The rows lie near a subspace of four dimensions, and the queries do not.
    float[][] rows = noise(4000);
    for (float[] row : rows) {
      for (int i = 4; i < DIMENSION; i++) {
        row[i] *= 0.1f;
      }
    }
    float[][] queries = noise(600);
    for (float[] query : queries) {
      for (int i = 4; i < DIMENSION; i++) {
        query[i] *= 10;
      }
    }
    int[][] truth = GroundTruth.compute(rows, queries, K, Distance.EUCLIDEAN);
    Workload workload = new Workload("", rows, queries, truth, Metric.EUCLIDEAN, K);
    Setting setting = Setting.recall(0.9);
    try (VectorIndex index =
        VectorIndex.builder().sketchDimension(DIMENSION).threads(1).build(rows)) {
      Trial unaudited = Trial.of(setting.unaudited(), index, workload);
      assertThat(unaudited.recall()).isLessThan(0.85);
      assertThat(unaudited.audit()).isEmpty();

      Trial trial = Trial.of(setting, index, workload);
      Audit audit = trial.audit().orElseThrow();
      // The recalls of single queries have a standard deviation of about 0.15.
      assertThat(trial.recall()).isGreaterThan(0.9 - 4 * 0.15 / Math.sqrt(queries.length));
      assertThat(audit.raisedEffort()).isTrue();
      // The audit reports on all answers so far, and the first ones were the more accurate.
      double tolerance = 0.01 + 4 * audit.standardError();
      assertThat(audit.measuredRecall())
          .isBetween(
              audit.settledRecall() - tolerance,
              (trial.recall() + audit.settledRecall()) / 2 + tolerance);

      long before = index.audits().getFirst().auditedQueries();
      for (int query = 0; query < queries.length; query++) {
        trial.ask(query);
      }
      assertThat(index.audits().getFirst().auditedQueries() - before).isLessThan(30);
    }
  }
}
