package io.github.jlann.query.internal.search;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.state.QueryVector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A window of a batch's queries, sorted by a near cell in one segment. The queries of a block then
 * want much the same cells and rows, in that segment and in any other.
 */
final class QueryOrder {
  /** The heap that a window's queries and their sketches may take. */
  private static final int WINDOW_BYTES = 32 << 20;

  /** The objects that hold a query, besides its values. */
  private static final int QUERY_BYTES = 100;

  /** The most queries that are transformed together, which is faster than one by one. */
  private static final int TOGETHER = 16;

  private final Queries queries;

  /** The queries with their sketches; empty if there is no segment. */
  private final QueryVector[] vectors;

  /** Places of cells, with positions in the window. */
  private final long[] order;

  /** Without a segment, the queries stay as they are. */
  QueryOrder(Segment.@Nullable Sketched segment, Queries queries, Workers workers) {
    this.queries = queries;
    vectors = new QueryVector[segment == null ? 0 : queries.count()];
    order = new long[vectors.length];
    if (segment != null) {
      workers.forEach(vectors.length, TOGETHER, () -> sketcher(segment));
      Arrays.sort(order);
    }
  }

  /** The most queries that a window for this segment should have. */
  static int windowFor(Segment.Sketched segment) {
    long values = (long) segment.transform().inputs() + segment.transform().outputs();
    return (int) Math.max(TOGETHER, WINDOW_BYTES / (QUERY_BYTES + Float.BYTES * values));
  }

  /** The position in the window of the query with this rank. */
  int position(int rank) {
    return order.length == 0 ? rank : (int) order[rank];
  }

  /** The query at a position, with its sketch in the segment. */
  QueryVector vector(int position) {
    return vectors.length == 0 ? queries.get(position) : vectors[position];
  }

  private Workers.Range sketcher(Segment.Sketched segment) {
    Probe probe = Probe.of(segment.frame(), segment.transform().outputs());
    LinearMap.Block block = segment.map().newBlock(TOGETHER);
    Router router = new Router(segment.groups());
    boolean[] placed = new boolean[TOGETHER];
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        vectors[i] = queries.get(i);
        placed[i - from] = probe.place(vectors[i].values(), null);
        if (placed[i - from]) {
          block.load(i - from, probe.point());
        }
      }
      Matrix images = block.finish(to - from);
      for (int i = from; i < to; i++) {
        float[] sketch = new float[segment.transform().outputs()];
        images.getRow(i - from, sketch);
        vectors[i] = vectors[i].withSketch(sketch);
        order[i] = i;
        if (placed[i - from] && !queries.inOrder()) {
          probe.setPoint(sketch);
          order[i] |= (long) router.placeOf(probe) << Integer.SIZE;
        }
      }
    };
  }
}
