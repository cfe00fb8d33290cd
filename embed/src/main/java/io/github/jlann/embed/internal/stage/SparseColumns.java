package io.github.jlann.embed.internal.stage;

import static io.github.jlann.kernels.internal.transform.TransformKernels.STRIP;

import io.github.jlann.embed.internal.product.LinearMap;
import java.util.Arrays;

/** A {@link SparseMatrix} by columns, so that a sparse vector meets only the entries it needs. */
final class SparseColumns {
  private final int[] starts;
  private final int[] rows;
  private final float[] entries;

  SparseColumns(int inputs, int[][] columns, float[][] weights) {
    starts = new int[inputs + 1];
    for (int strip = 0; strip < columns.length; strip++) {
      for (int i = 0; i < columns[strip].length; i++) {
        starts[columns[strip][i]] += weights[strip][i] == 0 ? 0 : 1;
      }
    }
    for (int column = 0; column < inputs; column++) {
      starts[column + 1] += starts[column];
    }
    rows = new int[starts[inputs]];
    entries = new float[rows.length];
    // Each column is filled backwards from its end, so its counter ends up at its start.
    for (int strip = 0; strip < columns.length; strip++) {
      for (int i = 0; i < columns[strip].length; i++) {
        if (weights[strip][i] != 0) {
          int at = --starts[columns[strip][i]];
          rows[at] = strip * STRIP + i % STRIP;
          entries[at] = weights[strip][i];
        }
      }
    }
  }

  LinearMap.SparseBlock newBlock(int outputs) {
    float[] y = new float[outputs];
    return (indices, values) -> {
      Arrays.fill(y, 0);
      for (int i = 0; i < indices.length; i++) {
        for (int at = starts[indices[i]]; at < starts[indices[i] + 1]; at++) {
          y[rows[at]] += values[i] * entries[at];
        }
      }
      return y;
    };
  }
}
