package io.github.jlann.datasets;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The vectors and ids of a whole file, in memory. */
public final class VectorSet {
  private final float[][] vectors;
  private final List<@Nullable String> ids;

  VectorSet(float[][] vectors, List<@Nullable String> ids) {
    this.vectors = vectors;
    this.ids = ids;
  }

  /** Returns the vectors themselves, not a copy, in file order. */
  public float[][] vectors() {
    return vectors;
  }

  /** Returns the id of a row or, if it has none, its number from 0. */
  public String id(int row) {
    String id = ids.get(row);
    return id != null ? id : Integer.toString(row);
  }
}
