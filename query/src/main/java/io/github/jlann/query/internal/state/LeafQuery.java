package io.github.jlann.query.internal.state;

/**
 * All that belongs to one query in one leaf. Each stage takes it as an argument.
 *
 * @param base what turns the leaf's rows into documents
 * @param filtered whether the plan counts on {@code rows} turning some away
 */
public record LeafQuery(
    QueryVector vector, AdmittedRows rows, int base, boolean filtered, BestRows best, Meter meter) {
  public int k() {
    return best.k();
  }

  public boolean admits(int row) {
    return !excludes(row) && rows.contains(row);
  }

  public boolean excludes(int row) {
    return vector.excluded().contains(base + row);
  }

  /** No row with a greater score can be a result. */
  public double limit() {
    return best.limit();
  }

  public boolean isStopped() {
    return meter.isStopped();
  }
}
