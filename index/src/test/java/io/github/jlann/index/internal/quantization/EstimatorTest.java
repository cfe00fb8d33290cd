package io.github.jlann.index.internal.quantization;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.BuiltSegment;
import io.github.jlann.index.internal.Naive;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.SignLayout;
import io.github.jlann.testing.Statistical;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The errors of estimated keys over many transforms, against true keys and RaBitQ's theory. */
@Statistical
class EstimatorTest {
  /** Few enough for one cell. Each query shares its cluster with a quarter of them. */
  private static final int ROWS = 512;

  private static final int QUERIES = 12;
  private static final int TRANSFORMS = 30;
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
  private record Estimate(double error, double deviation, double product, double lengths) {}

  /**
   * Estimates every row for every query, by the fine codes if the segment has them. There is a list
   * for each transform, since the errors under one are correlated.
   */
  private static List<List<Estimate>> estimates(
      Geometry geometry, CodeType code, TransformType type, int dimension) {
    List<List<Estimate>> byTransform = new ArrayList<>();
    for (int turn = 0; turn < TRANSFORMS; turn++) {
      float[][] data = Naive.clusters(ROWS + QUERIES, dimension, 4, 1, seed(turn));
      BuiltSegment segment =
          new BuiltSegment(
              Arrays.copyOf(data, ROWS),
              BuiltSegment.options(geometry, code, type, WIDTH, seed(turn)));
      List<Estimate> estimates = new ArrayList<>();
      for (float[] query : Arrays.copyOfRange(data, ROWS, data.length)) {
        addEstimates(segment, query, estimates);
      }
      byTransform.add(estimates);
    }
    return byTransform;
  }

  private static void addEstimates(BuiltSegment segment, float[] query, List<Estimate> estimates) {
    CellTable cells = segment.cells();
    CellShape shape = cells.shape(0);
    Probe probe = segment.probe(query);
    float centroidKey = cells.centroidKey(probe, 0);
    float[] bounds = new float[ROWS];
    CodeFormat.Scanner scanner = cells.format().newScanner(cells);
    scanner.start(probe);
    scanner.scan(0, 0, ROWS, centroidKey, 2, bounds, 0);
    FineCodes.Reader fine = cells.fine() == null ? null : cells.fine().new Reader();
    if (fine != null) {
      fine.start(probe);
    }
    double[] y = Naive.minus(segment.pointOf(query), segment.centroids()[0]);
    for (int entry = 0; entry < ROWS; entry++) {
      int row = cells.id(shape, entry);
      double[] r = Naive.minus(segment.points()[row], segment.centroids()[0]);
      double estimate =
          fine == null
              ? scanner.estimate(entry, bounds[entry])
              : fine.estimate(shape, entry, centroidKey);
      estimates.add(
          new Estimate(
              estimate - segment.key(query, row),
              fine == null
                  ? (estimate - bounds[entry]) / 2
                  : fine.deviation(shape, entry, centroidKey),
              Naive.dot(y, r),
              Naive.dot(y, y) * Naive.dot(r, r)));
    }
  }

  private static double mean(List<Estimate> estimates, ToDoubleFunction<Estimate> value) {
    return estimates.stream().mapToDouble(value).average().orElseThrow();
  }

  private static Sample means(List<List<Estimate>> byTransform, ToDoubleFunction<Estimate> value) {
    return Sample.of(byTransform.stream().mapToDouble(estimates -> mean(estimates, value)));
  }

  /** A wrong factor f would scale every product, which shows as an error that grows with it. */
  private static void assertUnbiased(List<List<Estimate>> estimates) {
    double scale = means(estimates, s -> -2 * s.product() * s.product()).mean();
    assertThat(means(estimates, s -> s.error() * s.product() / scale))
        .hasMeanBetween(-0.01, 0.01, 0.06);
    assertThat(means(estimates, s -> s.error() / s.deviation())).hasMeanBetween(-0.01, 0.01, 0.08);
  }

  /**
   * The estimate of y . r has the variance (|y|^2 |r|^2 - (y . r)^2) v / m, where v is pi / 2 for a
   * Gaussian matrix and pi / 2 - 1 for a rotation (Gao and Long, 2024). A key holds it twice.
   */
  private static void assertVariance(
      List<List<Estimate>> estimates, double v, int m, double rounding) {
    ToDoubleFunction<Estimate> variance =
        s ->
            4
                * (v * (s.lengths() - s.product() * s.product())
                    + Math.PI / 2 * rounding * s.lengths())
                / m;
    assertThat(means(estimates, s -> s.error() * s.error() / variance.applyAsDouble(s)))
        .hasMeanBetween(0.96, 1.04, 0.15);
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
    List<List<Estimate>> estimates =
        layout.during(() -> estimates(Geometry.EUCLIDEAN, CodeType.SIGN, type, dimension));

    assertUnbiased(estimates);
    assertVariance(
        estimates,
        Math.PI / 2 - savedByRotation,
        WIDTH,
        layout == SignLayout.TABLES ? 0 : QUERY_ROUNDING);
  }

  @Test
  void soAreFineCodes() {
    List<List<Estimate>> estimates =
        estimates(Geometry.EUCLIDEAN, CodeType.SIGN, TransformType.SRHT, 512);

    assertUnbiased(estimates);
    assertVariance(estimates, Math.PI / 2 - 1, 512, 0);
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
    List<List<Estimate>> estimates = estimates(geometry, code, type, dimension);

    assertThat(means(estimates, s -> s.error() > 2 * s.deviation() ? 1 / TWO_DEVIATIONS : 0))
        .hasMeanBetween(0.5, 1.1, 1);
  }
}
