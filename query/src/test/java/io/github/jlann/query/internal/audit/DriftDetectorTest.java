package io.github.jlann.query.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.testing.Seeds;
import io.github.jlann.testing.Statistical;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Statistical
class DriftDetectorTest {
  private final SplittableRandom random = new SplittableRandom(Seeds.seed(1));

  /** How many values around this middle it takes to see a drift, or else {@code most}. */
  private int untilDrift(DriftDetector detector, double middle, int most) {
    int count = 1;
    while (!detector.hasDrifted((float) (middle + random.nextGaussian())) && count < most) {
      count++;
    }
    return count;
  }

  @ParameterizedTest
  @CsvSource({"100,12", "-100,12", "1.5,80", "-1.5,80"})
  void aShiftIsSoonSeen(double shift, int most) {
    DriftDetector detector = new DriftDetector();
    untilDrift(detector, 0, 300);
    assertThat(untilDrift(detector, shift, 1000)).isLessThanOrEqualTo(most);
  }

  @Test
  void steadyValuesSeldomLookLikeADrift() {
    int alarms = 0;
    for (int stream = 0; stream < 200; stream++) {
      alarms += untilDrift(new DriftDetector(), 0, 10_000) < 10_000 ? 1 : 0;
    }
    assertThat(alarms).isLessThanOrEqualTo(20);
  }

  @Test
  void equalValuesAreNoDrift() {
    DriftDetector detector = new DriftDetector();
    assertThat(IntStream.range(0, 1000).filter(i -> detector.hasDrifted(7))).isEmpty();
  }
}
