package io.github.jlann.kernels.internal.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void coversTheLargestCountWithoutOverflow() {
    LongAdder covered = new LongAdder();
    new Workers(3).forEach(Integer.MAX_VALUE, 1 << 27, () -> (from, to) -> covered.add(to - from));
    assertThat(covered.sum()).isEqualTo(Integer.MAX_VALUE);
  }

  @Test
  void throwsTheFailureOfTheFirstRange() {
    Workers.Range failing =
        (from, to) -> {
          if (from >= 500) {
            throw new IllegalStateException("at " + from);
          }
        };
    for (int attempt = 0; attempt < 20; attempt++) {
      assertThatIllegalStateException()
          .isThrownBy(() -> new Workers(4).forEach(1000, 1, () -> failing))
          .withMessage("at 500");
    }
  }

  @Test
  void eachThreadFinishesAtMostOneRangeAfterCancellation() {
    LongAdder done = new LongAdder();
    Workers workers =
        new Workers(3)
            .cancelledBy(
                () -> {
                  if (done.sum() >= 100) {
                    throw new IllegalStateException("cancelled");
                  }
                });
    assertThatIllegalStateException()
        .isThrownBy(() -> workers.forEach(10_000, 1, () -> (from, to) -> done.increment()))
        .withMessage("cancelled");
    assertThat(done.sum()).isBetween(100L, 102L);
  }
}
