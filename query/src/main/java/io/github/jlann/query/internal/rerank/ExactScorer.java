package io.github.jlann.query.internal.rerank;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.state.BestRows;
import org.jspecify.annotations.Nullable;

/** Gives raw rows their exact {@linkplain Geometry scores} for one query at a time. */
public final class ExactScorer {
  private static final int NO_ROW = -1;

  private final Geometry geometry;
  private final RawRows source;

  /** The source itself, or else room for one of its rows. */
  private final FloatRows raw;

  private final float @Nullable [] copy;
  private int copiedRow = NO_ROW;
  private final @Nullable ByteScreen bytes;
  private final float[] query;
  private final double[] wideQuery;
  private final float[] sums = new float[2];
  private double queryLength;
  private boolean queryIsWide;

  public ExactScorer(Geometry geometry, RawRows source) {
    this.geometry = geometry;
    this.source = source;
    raw = source instanceof FloatRows floats ? floats : FloatRows.allocate(1, source.dimension());
    copy = source instanceof FloatRows ? null : new float[source.dimension()];
    bytes = ByteScreen.of(geometry, source);
    query = new float[raw.dimension()];
    wideQuery = new double[query.length];
  }

  public void setQuery(float[] vector) {
    System.arraycopy(vector, 0, query, 0, query.length);
    queryIsWide = false;
    if (bytes != null) {
      bytes.setQuery(vector);
    }
    queryLength = geometry.lengthOf(vector);
  }

  /**
   * Offers a row with its score, unless a cheaper bound in floats rules it out.
   *
   * @param likelyToFail whether that bound is worth trying even where it is not much cheaper
   */
  public void offer(int row, BestRows best, boolean likelyToFail) {
    double limit = best.limit();
    boolean screened =
        limit < Double.POSITIVE_INFINITY
            ? likelyToFail || bytes != null
            : bytes != null && bytes.isMostlyExact();
    if (screened && leastScore(row, limit) > limit) {
      return;
    }
    double known = screened && bytes != null ? bytes.exactScore() : Double.NaN;
    best.offer(Double.isNaN(known) ? score(row) : known, row);
  }

  public double score(int row) {
    if (!queryIsWide) {
      widenQuery();
    }
    return geometry.score(wideQuery, raw.memory(), load(row));
  }

  /** The quickest lower bound there is: of a long row of bytes, only the first part is read. */
  double roughLeastScore(int row) {
    return leastScore(row, Double.NEGATIVE_INFINITY);
  }

  /** NaN where floats over- or underflow. A bound that is above the limit may be loose. */
  private double leastScore(int row, double limit) {
    return bytes == null
        ? geometry.leastScore(query, queryLength, raw.memory(), load(row), sums)
        : bytes.leastScore(row, limit);
  }

  /** Put off until a row needs doubles, as in many segments of a search none does. */
  private void widenQuery() {
    queryIsWide = true;
    double scale = geometry.normalises() ? 1 / queryLength : 1;
    float[] narrow = query;
    double[] wide = wideQuery;
    for (int i = 0; i < wide.length; i++) {
      wide[i] = narrow[i] * scale;
    }
  }

  /** Returns where the row lies in {@link #raw}. */
  private long load(int row) {
    if (copy == null) {
      return raw.at(row);
    }
    if (row != copiedRow) {
      source.get(row, copy);
      raw.set(0, copy, 0);
      copiedRow = row;
    }
    return 0;
  }
}
