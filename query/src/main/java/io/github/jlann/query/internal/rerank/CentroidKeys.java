package io.github.jlann.query.internal.rerank;

import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.query.internal.plan.Work;
import io.github.jlann.query.internal.state.Meter;

/**
 * The exact keys of the centroids that one query's fine codes refer to. Each is computed at most
 * once, since a centroid is as long as a row. For one thread.
 */
public final class CentroidKeys {
  private final Router.Targets source;
  private final long work;
  private final float[] keys;

  /** A key is known if its cell's stamp is the query's. */
  private final long[] stamps;

  private long stamp;

  /** {@code source} computes a key for the current query. */
  public CentroidKeys(CellTable cells, Router.Targets source) {
    this.source = source;
    // Read alone, one centroid takes as long as the two that routing reads for a cell.
    work = Work.ofRouting(cells);
    keys = new float[cells.fine() == null ? 0 : cells.count()];
    stamps = new long[keys.length];
  }

  /** Turns to another query. */
  public void clear() {
    stamp++;
  }

  /** Notes a key that routing has computed, if there are fine codes. */
  public void put(int cell, float key) {
    if (keys.length > 0) {
      keys[cell] = key;
      stamps[cell] = stamp;
    }
  }

  float get(int cell, Meter meter) {
    if (stamps[cell] != stamp) {
      put(cell, source.centroidKey(cell));
      meter.countCodes(0, work);
    }
    return keys[cell];
  }
}
