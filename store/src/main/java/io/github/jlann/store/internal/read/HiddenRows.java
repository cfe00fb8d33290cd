package io.github.jlann.store.internal.read;

import io.github.jlann.query.internal.state.RowSet;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.FixedBitSet;

/**
 * The rows of a leaf that recent changes have deleted or replaced, at one moment. Later moments
 * append to the same storage, and each ignores what lies past its size. So a change copies nothing,
 * and readers need no lock.
 */
public final class HiddenRows {
  public static final HiddenRows NONE = new HiddenRows(0, new int[0], Map.of(), new FixedBitSet(1));

  private static final int MASK_BITS = 1 << 16;

  private final int size;
  private final int[] rows;
  private final Map<Integer, Integer> positions;

  /** The low bits of the rows, which answer most questions without a look at the map. */
  private final FixedBitSet mask;

  private HiddenRows(int size, int[] rows, Map<Integer, Integer> positions, FixedBitSet mask) {
    this.size = size;
    this.rows = rows;
    this.positions = positions;
    this.mask = mask;
  }

  /** These and a row that is not yet hidden. Only the latest moment can be added to. */
  public HiddenRows plus(int row) {
    assert positions.size() == size && !contains(row);
    Map<Integer, Integer> shared = size == 0 ? new ConcurrentHashMap<>() : positions;
    FixedBitSet bits = size == 0 ? new FixedBitSet(MASK_BITS) : mask;
    int[] grown = ArrayUtil.grow(rows, size + 1);
    grown[size] = row;
    shared.put(row, size);
    bits.set(row & (MASK_BITS - 1));
    return new HiddenRows(size + 1, grown, shared, bits);
  }

  public boolean contains(int row) {
    return size > 0 && mask.get(row & (MASK_BITS - 1)) && positions.getOrDefault(row, size) < size;
  }

  int size() {
    return size;
  }

  /** What is left of a part of the leaf. */
  View.Part removeFrom(View.Part part) {
    RowSet passing = part.rows();
    int removed =
        part.size() == part.leaf().liveCount()
            ? size
            : (int) Arrays.stream(rows, 0, size).filter(passing::contains).count();
    return removed == 0
        ? part
        : new View.Part(part.leaf(), part.segment(), passing.without(this::contains, removed));
  }
}
