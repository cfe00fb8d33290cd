package io.github.jlann.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The thresholds, against standard errors worked out by hand. */
class SampleAssertTest {
  /** Values that lie this far above and below their mean, in turn. */
  private static Sample around(double mean, double deviation, int count) {
    return Sample.of(
        IntStream.range(0, count).mapToDouble(i -> mean + (i % 2 == 0 ? deviation : -deviation)));
  }

  /**
   * The standard error is 0.05 / 20, so the thresholds lie 0.01 from the promise, or 0.0141 for a
   * recall.
   */
  @Test
  void aMeanMayLieFourStandardErrorsFromThePromise() {
    assertThat(around(0.937, 0.05, 400)).reaches(0.95);
    assertThat(around(0.941, 0.05, 400)).hasMean(0.95, 0.02);
    assertThat(around(0.109, 0.05, 400)).staysWithin(0.1).hasMean(0.1, 0.02);

    Sample low = around(0.939, 0.05, 400);
    Sample high = around(0.111, 0.05, 400);
    assertThat(low).fallsShortOf(0.95);
    assertThatThrownBy(() -> assertThat(low).reaches(0.954)).hasMessageContaining("at least");
    assertThatThrownBy(() -> assertThat(low).hasMean(0.95, 0.02)).hasMessageContaining("0.9390");
    assertThatThrownBy(() -> assertThat(low).fallsShortOf(0.94)).hasMessageContaining("below");
    assertThatThrownBy(() -> assertThat(high).staysWithin(0.1)).hasMessageContaining("at most");
    assertThatThrownBy(() -> assertThat(high).hasMean(0.1, 0.02)).hasMessageContaining("0.1110");
  }

  @Test
  void aSampleThatCouldNotShowABrokenPromiseIsRefused() {
    assertThatThrownBy(() -> assertThat(around(1, 0, 20)).reaches(0.95))
        .hasMessageContaining("too few");
    assertThatThrownBy(() -> assertThat(around(0.9, 0.1, 40)).reaches(0.95))
        .hasMessageContaining("too few");
  }
}
