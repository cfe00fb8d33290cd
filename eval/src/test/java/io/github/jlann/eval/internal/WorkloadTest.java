package io.github.jlann.eval.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Metric;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class WorkloadTest {
  private final Workload workload =
      new Workload(
          new float[][] {{0}, {1}, {-1}, {5}},
          new float[][] {{0}},
          new int[][] {{0, 1}},
          Metric.EUCLIDEAN,
          2);

  @Test
  void tiesCountAsHitsAndRepeatsDoNot() {
    assertThat(workload.hits(0, new int[] {0, 2})).isEqualTo(2);
    assertThat(workload.hits(0, new int[] {0, 0})).isEqualTo(1);
    assertThat(workload.hits(0, new int[] {3, 1, 0})).isEqualTo(1);
  }

  @Test
  void aTrialCountsWhatItsEngineMissed() throws IOException {
    Trial trial = Trial.run("half", "", _ -> new int[] {0, 3}, workload);
    assertThat(trial.recall()).isEqualTo(0.5);
    assertThat(trial.misses()).isEqualTo(1);
  }
}
