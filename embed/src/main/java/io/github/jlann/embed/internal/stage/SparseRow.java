package io.github.jlann.embed.internal.stage;

/** The entries of a row that are not zero, with their columns in rising order. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SparseRow(int[] columns, float[] values) {
  /** The row in full. */
  public float[] toDense(int inputs) {
    float[] dense = new float[inputs];
    for (int i = 0; i < columns.length; i++) {
      dense[columns[i]] = values[i];
    }
    return dense;
  }
}
