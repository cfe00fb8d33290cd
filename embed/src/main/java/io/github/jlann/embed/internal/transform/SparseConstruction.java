package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.stage.DenseMatrix;
import io.github.jlann.embed.internal.stage.SparseMatrix;
import io.github.jlann.embed.internal.stage.SparseRow;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.function.Supplier;

/**
 * A matrix whose entries are each present with probability q: normal in the P of Ailon and
 * Chazelle, and signs in Matousek's. It suits only vectors with no large coordinate.
 */
record SparseConstruction(Entries entries, int inputs, int outputs, Norm norm, double density)
    implements Construction {
  /** The most entries to be expected, which take 512 MiB. */
  private static final int MAX_ENTRIES = 1 << 26;

  /** From this density up, storing and multiplying the zeros too is faster than gathering. */
  private static final double STORED_IN_FULL = 1.0 / 12;

  /** The densities assume that there are as many points as dimensions, and at least this many. */
  private static final int MIN_POINTS = 1024;

  /** P H D. */
  static Construction fjlt(int inputs, int outputs, Norm norm, double density) {
    return Preconditioned.of(
        inputs,
        1,
        length -> new SparseConstruction(Entries.NORMAL, length, outputs, norm, density));
  }

  /**
   * The q of Ailon and Chazelle for n points after H D: ln^2 n entries a row for l2, and ln n /
   * epsilon for l1, with epsilon half the sqrt(ln n / m) that m outputs can give.
   */
  static double densityAfterSpreading(int inputs, int outputs, Norm norm) {
    int length = Preconditioned.paddedLength(inputs);
    double log = StrictMath.log(Math.max(length, MIN_POINTS));
    double perRow = norm == Norm.L2 ? log * log : 2 * Math.sqrt(log * outputs);
    return Math.min(1, Math.ceil(perRow) / length);
  }

  @Override
  public LinearMap draw(SeededRandom random) {
    double scale = Construction.scale(norm, outputs) / Math.sqrt(density);
    Supplier<SparseRow> rows =
        () -> {
          int[] columns = random.subset(density, inputs);
          return new SparseRow(columns, entries.draw(columns.length, scale, random));
        };
    return isStoredInFull()
        ? new DenseMatrix(outputs, inputs, unused -> rows.get().toDense(inputs))
        : new SparseMatrix(outputs, inputs, rows);
  }

  private boolean isStoredInFull() {
    return density >= STORED_IN_FULL && (long) inputs * outputs <= DenseMatrix.MAX_ENTRIES;
  }

  @Override
  public double extraVariance() {
    double fourthPowers = 3.0 / inputs; // Their sum, for a random unit vector.
    return Math.max(0, entries.fourthMoment() / density - 3) * fourthPowers / outputs;
  }

  @Override
  public double nanos(int batchSize) {
    return isStoredInFull()
        ? Rates.floatEntry(batchSize) * inputs * outputs
        : (Rates.GATHERED_INPUT + Rates.GATHERED_ENTRY * density * outputs) * inputs;
  }

  @Override
  public Limit limit() {
    return new Limit(
        (long) (MAX_ENTRIES / (density * inputs)),
        "at this density its matrix would have over 2^26 entries");
  }
}
