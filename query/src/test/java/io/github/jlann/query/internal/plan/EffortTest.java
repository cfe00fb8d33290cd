package io.github.jlann.query.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EffortTest {
  @ParameterizedTest
  @CsvSource({"0.9,0", "0.5,0", "0.025,1.959964", "1e-4,3.719016", "1e-9,5.997807"})
  void theQuantileErrsOnTheSafeSide(double tail, double quantile) {
    assertThat((double) Effort.upperNormalQuantile(tail)).isBetween(quantile, quantile + 1e-3);
  }
}
