package io.github.jlann.index.internal.quantization;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.distance.DistanceKernels;

/**
 * The RaBitQ estimator: |q - x|^2 is about |q - c|^2 + |r|^2 - 2 f A(q - c) . s, in the symbols of
 * {@link SignCodes}. Only the last term has an error. Its standard deviation is f times a number
 * that is the same for the whole cell, so a bound costs no more than an estimate.
 *
 * <p>The sketch A q is rounded once for all cells, and each code stores its own term for A c. Where
 * q is much nearer to c than to zero, that rounding is too coarse, and A(q - c) is rounded for that
 * cell alone.
 */
final class SignScanner implements CodeFormat.Scanner {
  /**
   * The query is rounded again for a cell if the shared rounding would add more than this share to
   * the variance.
   */
  private static final float TOLERATED_ROUNDING = 0.25f;

  private final SignCodes format;
  private final CodedCells table;
  private Probe probe = Probe.NONE;
  private final float variance;
  private final RoundedQuery aroundOrigin;
  private final RoundedQuery aroundCentroid;
  private final float[] queryResidual;

  // Of the last scan, so that estimate() can undo its margins.
  private long firstSlot;
  private float margin;
  private float slack;

  SignScanner(SignCodes format, CodedCells table) {
    this.format = format;
    this.table = table;
    variance = (float) SignCodes.variance(format.transform());
    aroundOrigin = format.newQuery();
    aroundCentroid = format.newQuery();
    queryResidual = new float[format.transform().outputs()];
  }

  @Override
  public void start(Probe query) {
    assert format.geometry().hasDistanceKeys() == query.geometry().hasDistanceKeys();
    assert query.sketch().length == format.transform().outputs();
    probe = query;
    aroundOrigin.round(probe);
  }

  @Override
  public void scan(
      int cell, int from, int to, float centroidKey, float deviations, float[] bounds, int at) {
    CellShape shape = table.shape(cell);
    float codeVariance = variance * probe.squaredReach(centroidKey);
    RoundedQuery rounded = aroundOrigin;
    int column = SignCodes.AROUND_ORIGIN;
    if (rounded.squaredError() > TOLERATED_ROUNDING * codeVariance
        && probe.geometry().hasDistanceKeys()) {
      FloatRows centroids = table.centroidSketches();
      rounded = aroundCentroid;
      rounded.round(
          queryResidual,
          DistanceKernels.BEST.subtract(
              probe.sketch(), centroids.memory(), centroids.at(cell), queryResidual));
      column = SignCodes.AROUND_CENTROID;
    }
    float productWeight = probe.productWeight();
    margin = deviations * productWeight * (float) Math.sqrt(codeVariance + rounded.squaredError());
    slack = deviations * probe.roundingDeviation(shape, centroidKey);
    firstSlot = (long) shape.firstBlock() * BLOCK;

    rounded.scoreAs(centroidKey - slack, column, probe.constantWeight(), productWeight, margin);
    rounded.scan(
        table.codes(),
        format.position(firstSlot + from, 0),
        Math.ceilDiv(to - from, BLOCK),
        bounds,
        at);
  }

  @Override
  public float estimate(int entry, float bound) {
    long factorAt = format.position(firstSlot + entry, format.words() + SignCodes.FACTOR);
    return bound + slack + margin * table.codes().get(FLOAT, factorAt);
  }
}
