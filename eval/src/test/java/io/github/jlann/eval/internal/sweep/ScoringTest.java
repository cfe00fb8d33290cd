package io.github.jlann.eval.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.eval.internal.workload.Workload;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** How a workload judges answers, and how a trial sums them up. */
class ScoringTest {
  private static final float[][] ROWS = {{0}, {1}, {-1}, {5}, {5}};

  private final Workload workload =
      workload(Metric.EUCLIDEAN, new float[][] {{0}}, new int[] {0, 1});

  private static Workload workload(Metric metric, float[][] queries, int[]... truth) {
    return new Workload("line", ROWS, queries, truth, metric, 2);
  }

  @Test
  void tiesCountAsHitsAndRepeatsDoNot() {
    assertThat(workload.hits(0, new int[] {0, 2})).isEqualTo(2);
    assertThat(workload.hits(0, new int[] {0, 0})).isEqualTo(1);
    assertThat(workload.hits(0, new int[] {3, 1, 0})).isEqualTo(1);
  }

  @Test
  void aTrialCountsWhatItsEngineMissed() throws IOException {
    Trial trial = Trial.of(Setting.effort(1), unused -> new int[] {0, 3}, workload);
    assertThat(trial.recall()).isEqualTo(0.5);
    assertThat(trial.misses()).isEqualTo(1);
    assertThat(trial.distanceRatio()).isEqualTo(5.0);
  }

  @Test
  void theErrorOfARecallComesFromItsSpreadOverTheQueries() throws IOException {
    Workload two =
        workload(Metric.EUCLIDEAN, new float[][] {{0}, {5}}, new int[] {0, 1}, new int[] {3, 4});
    // The recalls are 1 and 0: a deviation of 0.5, over the root of two queries.
    assertThat(Trial.of(Setting.effort(1), unused -> new int[] {0, 1}, two).recallError())
        .isCloseTo(0.5 / Math.sqrt(2), within(1e-12));
  }

  @Test
  void theRatioComparesAsManyRowsAsWereFound() {
    Workload near = workload(Metric.EUCLIDEAN, new float[][] {{2}}, new int[] {1, 0});
    assertThat(near.distanceRatio(0, new int[] {2, 1})).isEqualTo((3.0 + 1) / (1 + 2));
    assertThat(near.distanceRatio(0, new int[] {0})).isEqualTo(2.0);
  }

  @Test
  void queriesWithoutARatioAreLeftOutOfTheMean() throws IOException {
    Workload twins =
        workload(Metric.EUCLIDEAN, new float[][] {{5}, {2}}, new int[] {3, 4}, new int[] {1, 0});
    assertThat(Trial.of(Setting.effort(1), unused -> new int[] {1, 3}, twins).distanceRatio())
        .isEqualTo(4.0 / 3);
    Workload dot = workload(Metric.DOT, new float[][] {{1}}, new int[] {3, 4});
    assertThat(Trial.of(Setting.effort(1), unused -> new int[] {1, 3}, dot).distanceRatio())
        .isNaN();
  }

  @Test
  void truthThatLacksOneNeighbourIsBeaten() {
    Workload wrong = workload(Metric.EUCLIDEAN, new float[][] {{0}}, new int[] {1, 2});
    assertThat(wrong.beatsTruth(0, new int[] {0, 1})).isTrue();
    assertThat(workload.beatsTruth(0, new int[] {0, 2})).isFalse();
  }

  @Test
  void percentilesCoverAllPassesAndTheRateIsTheBest() throws IOException {
    Trial trial = Trial.of(Setting.effort(1), unused -> new int[] {0, 1}, workload);
    trial.record(LongStream.rangeClosed(51, 100).map(micros -> 1000 * micros).toArray());
    trial.record(LongStream.rangeClosed(1, 50).map(micros -> 1000 * micros).toArray());
    assertThat(trial.timedSearches()).isEqualTo(100);
    assertThat(trial.latencyMicros(50)).isCloseTo(50, within(0.1));
    assertThat(trial.latencyMicros(99)).isCloseTo(99, within(0.1));
    assertThat(trial.queriesPerSecond()).isCloseTo(1e6 / 25.5, within(1e-6));
  }
}
