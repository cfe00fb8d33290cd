package io.github.jlann.eval.internal.distortion;

import io.github.jlann.datasets.internal.sparse.SparseRow;
import io.github.jlann.embed.Norm;
import io.github.jlann.embed.Transform;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.util.List;

/** The rows of a {@link PairSample}, in the form in which {@code embed} would take them. */
sealed interface SampledRows {
  int count();

  int dimension();

  /** The distances of the pairs (1, 0), (2, 0), (2, 1) and so on. */
  double[] distances();

  void embed(Transform transform, int row, float[] image);

  /** Embeds all rows in the quickest way. */
  void embedAll(Transform transform, float[][] images);

  /** Rows in full, whose distances are taken in this norm. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Dense(float[][] rows, Norm norm) implements SampledRows {
    @Override
    public int count() {
      return rows.length;
    }

    @Override
    public int dimension() {
      return rows[0].length;
    }

    @Override
    public double[] distances() {
      double[] distances = new double[count() * (count() - 1) / 2];
      int pair = 0;
      for (int i = 1; i < rows.length; i++) {
        float[] gap = new float[rows[i].length];
        for (int j = 0; j < i; j++) {
          // Halved first, so that no difference of finite floats overflows.
          for (int c = 0; c < gap.length; c++) {
            gap[c] = rows[i][c] * 0.5f - rows[j][c] * 0.5f;
          }
          distances[pair++] = 2 * length(gap);
        }
      }
      return distances;
    }

    private double length(float[] x) {
      if (norm == Norm.L2) {
        return Math.sqrt(DistanceKernels.BEST.squaredNorm(x, 0, x.length));
      }
      double sum = 0;
      for (float value : x) {
        sum += Math.abs(value);
      }
      return sum;
    }

    @Override
    public void embed(Transform transform, int row, float[] image) {
      transform.apply(rows[row], image);
    }

    @Override
    public void embedAll(Transform transform, float[][] images) {
      transform.applyAll(rows, images);
    }
  }

  /** Rows without their zeros, whose distances are Euclidean. */
  record Sparse(List<SparseRow> rows) implements SampledRows {
    @Override
    public int count() {
      return rows.size();
    }

    @Override
    public int dimension() {
      return rows.getFirst().dimension();
    }

    @Override
    public double[] distances() {
      double[] distances = new double[count() * (count() - 1) / 2];
      int pair = 0;
      for (int i = 1; i < count(); i++) {
        for (int j = 0; j < i; j++) {
          distances[pair++] = distance(rows.get(i), rows.get(j));
        }
      }
      return distances;
    }

    private static double distance(SparseRow a, SparseRow b) {
      double sum = 0;
      for (int i = 0, j = 0; i < a.columns().length || j < b.columns().length; ) {
        int inA = i < a.columns().length ? a.columns()[i] : Integer.MAX_VALUE;
        int inB = j < b.columns().length ? b.columns()[j] : Integer.MAX_VALUE;
        double x = inA <= inB ? a.values()[i++] : 0;
        double y = inB <= inA ? b.values()[j++] : 0;
        sum += (x - y) * (x - y);
      }
      return Math.sqrt(sum);
    }

    @Override
    public void embed(Transform transform, int row, float[] image) {
      transform.applySparse(rows.get(row).columns(), rows.get(row).values(), image);
    }

    @Override
    public void embedAll(Transform transform, float[][] images) {
      for (int row = 0; row < count(); row++) {
        embed(transform, row, images[row]);
      }
    }
  }
}
