package io.github.jlann.datasets.internal.io;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row before it is checked. Doubles carry both floats and row numbers exactly. The source may
 * reuse {@code values} for its next row.
 */
@SuppressWarnings("ArrayRecordComponent") // only carries the array; never compared
public record RawRow(
    @Nullable String id, double[] values, Map<String, Object> metadata, @Nullable String text) {
  /** Stands for a row without a vector, where the user asked to skip those. */
  public static final RawRow MISSING = new RawRow(null, new double[0]);

  /** The metadata value that asks to remove its key. */
  public static final Object NULL = new Object();

  public RawRow(@Nullable String id, double[] values) {
    this(id, values, Map.of(), null);
  }
}
