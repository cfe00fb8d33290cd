package io.github.jlann.query.internal.search;

import io.github.jlann.query.internal.state.Excluded;
import io.github.jlann.query.internal.state.QueryVector;
import java.util.function.IntFunction;

/** The queries of a batch. Each is made when it is needed, on any thread. */
public record Queries(int count, IntFunction<QueryVector> byPosition) {
  public static Queries of(float[][] vectors) {
    return new Queries(vectors.length, i -> new QueryVector(vectors[i]));
  }

  /** A leaf's rows as queries. None finds itself, or a row within {@code window} places of it. */
  public static Queries ofRows(Leaf leaf, int[] rows, int window) {
    return new Queries(
        rows.length,
        i ->
            QueryVector.ofRow(
                leaf.segment().raw(), rows[i], Excluded.around(leaf.base() + rows[i], window)));
  }

  public QueryVector get(int position) {
    return byPosition.apply(position);
  }

  /** The queries at these positions. */
  public Queries select(int[] positions) {
    return new Queries(positions.length, i -> get(positions[i]));
  }

  /** The queries from one position up to another. */
  public Queries range(int from, int to) {
    return new Queries(to - from, i -> get(from + i));
  }
}
