package io.github.jlann.query.internal.pairs;

import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.search.Leaf;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Some documents of several leaves as one set of rows, in ascending order. */
final class JoinedRows implements RawRows {
  private final Leaf[] leaves;
  private final int[] bases;
  private final int[] docs;

  private JoinedRows(Leaf[] leaves, int[] docs) {
    this.leaves = leaves;
    this.docs = docs;
    bases = Arrays.stream(leaves).mapToInt(Leaf::base).toArray();
  }

  /** The admitted rows. */
  static JoinedRows of(List<Leaf> leaves) {
    Leaf[] ordered =
        leaves.stream()
            .filter(leaf -> leaf.rowCount() > 0)
            .sorted(Comparator.comparingInt(Leaf::base))
            .toArray(Leaf[]::new);
    IntStream.Builder docs = IntStream.builder();
    for (Leaf leaf : ordered) {
      for (int row = leaf.rows().next(0); row < leaf.rowCount(); row = leaf.rows().next(row + 1)) {
        docs.add(leaf.base() + row);
      }
    }
    return new JoinedRows(ordered, docs.build().toArray());
  }

  JoinedRows select(int[] ascendingRows) {
    return new JoinedRows(leaves, Arrays.stream(ascendingRows).map(this::doc).toArray());
  }

  int doc(int row) {
    return docs[row];
  }

  /** How many rows are earlier documents than this. */
  int countBefore(int doc) {
    int found = Arrays.binarySearch(docs, doc);
    return found >= 0 ? found : -found - 1;
  }

  @Override
  public int count() {
    return docs.length;
  }

  @Override
  public int dimension() {
    return leaves.length == 0 ? 0 : leaves[0].segment().raw().dimension();
  }

  @Override
  public long sizeInBytes() {
    return (long) count() * rowBytes();
  }

  @Override
  public void get(int row, float[] out) {
    Leaf leaf = leafOf(row);
    leaf.segment().raw().get(docs[row] - leaf.base(), out);
  }

  /** As {@link #get}, in a pass over all rows that may have to wait for the disk. */
  void getInOrder(int row, float[] out) {
    Leaf leaf = leafOf(row);
    int previous = row == 0 ? -1 : Math.max(-1, docs[row - 1] - leaf.base());
    leaf.segment().readAhead(previous, docs[row] - leaf.base());
    get(row, out);
  }

  private Leaf leafOf(int row) {
    int found = Arrays.binarySearch(bases, docs[row]);
    return leaves[found >= 0 ? found : -found - 2];
  }
}
