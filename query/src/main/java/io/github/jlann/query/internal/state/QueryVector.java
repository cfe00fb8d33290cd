package io.github.jlann.query.internal.state;

import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.index.internal.sketch.QueryImages;
import org.jspecify.annotations.Nullable;

/**
 * A checked query.
 *
 * @param excluded the documents that it may not find
 * @param images its transforms so far, where several segments share them
 * @param sketch its sketch in the only leaf, if a batch has made that already
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record QueryVector(
    float[] values, Excluded excluded, @Nullable QueryImages images, float @Nullable [] sketch) {
  public QueryVector(float[] values) {
    this(values, Excluded.NONE, null, null);
  }

  /** A stored row as a query. */
  public static QueryVector ofRow(RawRows raw, int row, Excluded excluded) {
    float[] values = new float[raw.dimension()];
    raw.get(row, values);
    return new QueryVector(values, excluded, null, null);
  }

  public QueryVector sharing(@Nullable QueryImages shared) {
    return new QueryVector(values, excluded, shared, null);
  }

  public QueryVector withSketch(float[] made) {
    return new QueryVector(values, excluded, null, made);
  }
}
