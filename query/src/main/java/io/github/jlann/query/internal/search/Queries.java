package io.github.jlann.query.internal.search;

import io.github.jlann.query.internal.state.Excluded;
import io.github.jlann.query.internal.state.QueryVector;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The queries of a batch. Each is made when it is needed, on any thread.
 *
 * @param ownLeaves the leaves of each query, if it has a filter of its own
 * @param inOrder whether a batch would gain nothing by sorting them
 */
public record Queries(
    int count,
    IntFunction<QueryVector> byPosition,
    @Nullable IntFunction<List<Leaf>> ownLeaves,
    boolean inOrder) {
  public Queries(int count, IntFunction<QueryVector> byPosition) {
    this(count, byPosition, null, false);
  }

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

  /** Refuses filters that are not one for each query. */
  public static void checkFilters(int queries, List<?> filters) {
    if (filters.size() != queries) {
      throw new IllegalArgumentException(
          "there are " + queries + " queries, but " + filters.size() + " filters");
    }
    int position = 0;
    for (Object filter : filters) {
      if (filter == null) {
        throw new IllegalArgumentException("the filter of query " + position + " is null");
      }
      position++;
    }
  }

  /** The same queries, each of which searches leaves of its own. */
  public Queries in(IntFunction<List<Leaf>> leaves) {
    return new Queries(count, byPosition, leaves, inOrder);
  }

  /** The same queries, of which near ones are known to follow each other. */
  Queries alreadyInOrder() {
    return new Queries(count, byPosition, ownLeaves, true);
  }

  public QueryVector get(int position) {
    return byPosition.apply(position);
  }

  /** The leaves that a query searches, given those of the batch. */
  List<Leaf> leavesOf(int position, List<Leaf> common) {
    return ownLeaves == null ? common : ownLeaves.apply(position);
  }

  /** The queries at these positions. */
  public Queries select(int[] positions) {
    return map(positions.length, i -> positions[i]);
  }

  /** The queries from one position up to another. */
  public Queries range(int from, int to) {
    return map(to - from, i -> from + i);
  }

  private Queries map(int size, IntUnaryOperator position) {
    IntFunction<List<Leaf>> leaves = ownLeaves;
    return new Queries(
        size,
        i -> get(position.applyAsInt(i)),
        leaves == null ? null : i -> leaves.apply(position.applyAsInt(i)),
        inOrder);
  }
}
