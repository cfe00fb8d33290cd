package io.github.jlann.index.internal.quantization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.BuiltSegment;
import io.github.jlann.index.internal.Naive;
import io.github.jlann.index.internal.ivf.CellShape;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.testing.SignLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The errors of estimated keys over many transforms, against true keys and RaBitQ's theory. */
class EstimatorTest {
  /** Few enough for one cell. Each query shares its cluster with a quarter of them. */
  private static final int ROWS = 512;

  private static final int QUERIES = 4;
  private static final int SEEDS = 20;
  private static final int WIDTH = 128;

  /** The mean squared error of the best 16 equally spaced levels for normal values (Max, 1960). */
  private static final double QUERY_ROUNDING = 0.01154;

  /** The chance that a normal value lies two deviations or more above its mean. */
  private static final double TWO_DEVIATIONS = 0.02275;

  /**
   * One estimate for a query q and a residual r from the centroid c.
   *
   * @param error the estimated key less the true one
   * @param deviation the standard deviation that the index states: half the margin of its bound at
   *     two
   * @param product (q - c) . r
   * @param lengths |q - c|^2 |r|^2
   */
  private record Sample(double error, double deviation, double product, double lengths) {}

  /** Estimates every row for every query, by the fine codes if the segment has them. */
  private static List<Sample> samples(
      Geometry geometry, CodeType code, TransformType type, int dimension, int seeds) {
    List<Sample> samples = new ArrayList<>();
    for (int seed = 0; seed < seeds; seed++) {
      float[][] data = Naive.clusters(ROWS + QUERIES, dimension, 4, 1, seed);
      BuiltSegment segment =
          new BuiltSegment(
              Arrays.copyOf(data, ROWS), BuiltSegment.options(geometry, code, type, WIDTH, seed));
      for (float[] query : Arrays.copyOfRange(data, ROWS, data.length)) {
        addSamples(segment, query, samples);
      }
    }
    return samples;
  }

  private static void addSamples(BuiltSegment segment, float[] query, List<Sample> samples) {
    CellTable cells = segment.cells();
    CellShape shape = cells.shape(0);
    Probe probe = segment.probe(query);
    float centroidKey = probe.centroidKey(cells, 0);
    float[] bounds = new float[ROWS];
    CodeFormat.Scanner scanner = cells.format().newScanner(cells, probe);
    scanner.start();
    scanner.scan(0, ROWS, centroidKey, 2, bounds, 0);
    FineCodes.Reader fine = cells.fine() == null ? null : cells.fine().new Reader(probe);
    if (fine != null) {
      fine.start();
    }
    double[] y = Naive.minus(segment.pointOf(query), segment.centroids()[0]);
    for (int entry = 0; entry < ROWS; entry++) {
      int row = cells.id(shape, entry);
      double[] r = Naive.minus(segment.points()[row], segment.centroids()[0]);
      double estimate =
          fine == null
              ? scanner.estimate(entry, bounds[entry])
              : fine.estimate(shape, entry, centroidKey);
      samples.add(
          new Sample(
              estimate - segment.key(query, row),
              fine == null
                  ? (estimate - bounds[entry]) / 2
                  : fine.deviation(shape, entry, centroidKey),
              Naive.dot(y, r),
              Naive.dot(y, y) * Naive.dot(r, r)));
    }
  }

  private static double mean(List<Sample> samples, ToDoubleFunction<Sample> value) {
    return samples.stream().mapToDouble(value).average().orElseThrow();
  }

  /** A wrong factor f would scale every product, which shows as an error that grows with it. */
  private static void assertUnbiased(List<Sample> samples) {
    double slope =
        mean(samples, s -> s.error() * s.product())
            / mean(samples, s -> -2 * s.product() * s.product());
    assertThat(slope).isCloseTo(0, within(0.03));
    assertThat(mean(samples, s -> s.error() / s.deviation())).isCloseTo(0, within(0.05));
  }

  /**
   * The estimate of y . r has the variance (|y|^2 |r|^2 - (y . r)^2) v / m, where v is pi / 2 for a
   * Gaussian matrix and pi / 2 - 1 for a rotation (Gao and Long, 2024). A key holds it twice.
   */
  private static void assertVariance(List<Sample> samples, double v, int m, double rounding) {
    ToDoubleFunction<Sample> variance =
        s ->
            4
                * (v * (s.lengths() - s.product() * s.product())
                    + Math.PI / 2 * rounding * s.lengths())
                / m;
    assertThat(mean(samples, s -> s.error() * s.error() / variance.applyAsDouble(s)))
        .isCloseTo(1, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({
    "ROTATION, 128, 1, PLANES",
    "ROTATION, 128, 1, TABLES",
    "GAUSSIAN, 200, 0, PLANES",
    "GAUSSIAN, 200, 0, TABLES"
  })
  void signCodesAreUnbiasedWithTheVarianceOfTheTheory(
      TransformType type, int dimension, int savedByRotation, SignLayout layout) {
    List<Sample> samples =
        layout.during(() -> samples(Geometry.EUCLIDEAN, CodeType.SIGN, type, dimension, SEEDS));

    assertUnbiased(samples);
    assertVariance(
        samples,
        Math.PI / 2 - savedByRotation,
        WIDTH,
        layout == SignLayout.TABLES ? 0 : QUERY_ROUNDING);
  }

  @Test
  void soAreFineCodes() {
    List<Sample> samples = samples(Geometry.EUCLIDEAN, CodeType.SIGN, TransformType.SRHT, 512, 8);

    assertUnbiased(samples);
    assertVariance(samples, Math.PI / 2 - 1, 512, 0);
  }

  /** A margin that is too small breaks the miss probability; one too large wastes time. */
  @ParameterizedTest
  @CsvSource({
    "EUCLIDEAN, SIGN, ROTATION, 128",
    "COSINE, SIGN, COMPOSED, 300",
    "DOT, SIGN, ROTATION, 100",
    "DOT, SIGN, SRHT, 512",
    "EUCLIDEAN, INT8, GAUSSIAN, 200",
    "DOT, FLOAT, GAUSSIAN, 200"
  })
  void aBoundAtTwoDeviationsFailsAboutAsOftenAsStated(
      Geometry geometry, CodeType code, TransformType type, int dimension) {
    List<Sample> samples = samples(geometry, code, type, dimension, 12);

    // The errors of one query are correlated, so the share is noisier than its count suggests.
    assertThat(mean(samples, s -> s.error() > 2 * s.deviation() ? 1 : 0))
        .isBetween(0.4 * TWO_DEVIATIONS, 1.4 * TWO_DEVIATIONS);
  }
}
