package io.github.jlann.index.internal;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.MemoryRows;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.index.internal.sketch.Frame;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of rows with an inverted file (IVF) over them. The rows are clustered into
 * cells, and each row's residual from its cell's centroid is stored as a short code, by default
 * that of RaBitQ.
 *
 * <p>A vector takes three forms on its way to a code. A <em>row</em> is the vector as the user gave
 * it. Its <em>point</em> is the row centred and scaled by the {@link Frame}. Its <em>sketch</em> is
 * the point after the random transform.
 *
 * @param raw the rows as they were given, or rounded once; every reported distance comes from them
 * @param sketched the inverted file, or null if the set is so small that scanning {@code raw} is
 *     fastest
 * @param pager reads ahead where the segment is mapped
 */
public record Segment(Geometry geometry, RawRows raw, @Nullable Sketched sketched, Pager pager) {
  private static final int PASS_WINDOW_BYTES = 128 << 10;

  public Segment {
    assert sketched == null || sketched.transform().inputs() == raw.dimension();
    assert sketched == null || sketched.cells().primaryCount() == raw.count()
        : "each row has one primary entry";
  }

  /** A segment in memory. */
  public Segment(Geometry geometry, RawRows raw, @Nullable Sketched sketched) {
    this(geometry, raw, sketched, Pager.NONE);
  }

  /**
   * The inverted file, and what takes a query to its sketch.
   *
   * @param map the matrix that {@code transform} describes
   * @param cells the rows' codes, by cell; a small set has a single cell
   * @param groups a second, smaller inverted file over the cells' centroids, which routes a query
   *     to its cells
   * @param graph edges between near rows, if the layout has them
   */
  public record Sketched(
      Frame frame,
      TransformSpec transform,
      LinearMap map,
      CellTable cells,
      CellTable groups,
      @Nullable Graph graph) {
    public Sketched {
      assert frame.origin().length == transform.inputs();
      assert cells.centroidSketches().dimension() == transform.outputs();
      assert groups.primaryCount() == cells.count() : "each centroid lies in one group";
    }
  }

  /**
   * Lets a pass over the rows read ahead: asks for a window of them as it goes from one row, or -1,
   * to a later one in another window.
   */
  public void readAhead(int previous, int row) {
    int window = Math.max(1, PASS_WINDOW_BYTES / raw.rowBytes());
    if (raw instanceof MemoryRows rows && Math.floorDiv(previous, window) != row / window) {
      int count = Math.min(window - row % window, raw.count() - row);
      pager.request(rows.memory(), rows.at(row), (long) count * raw.rowBytes());
    }
  }

  /** The memory that the segment takes beyond {@link #raw}. */
  public long overheadBytes() {
    return sketched == null
        ? 0
        : sketched.cells().sizeInBytes()
            + sketched.groups().sizeInBytes()
            + (sketched.graph() == null ? 0 : sketched.graph().sizeInBytes())
            + (long) raw.dimension() * Float.BYTES;
  }
}
