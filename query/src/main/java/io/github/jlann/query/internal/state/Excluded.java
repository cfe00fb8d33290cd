package io.github.jlann.query.internal.state;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The documents that one query may not find, whatever the filter says: itself, or its relatives.
 */
public final class Excluded {
  private static final int[] NO_DOCS = {};

  public static final Excluded NONE = new Excluded(0, 0, NO_DOCS);

  private final int from;
  private final int to;
  private final int[] sortedOthers;

  private Excluded(int from, int to, int[] sortedOthers) {
    this.from = from;
    this.to = to;
    this.sortedOthers = sortedOthers;
  }

  /** A document, and those within {@code window} places of it. */
  public static Excluded around(int doc, int window) {
    return new Excluded(doc - window, doc + window + 1, NO_DOCS);
  }

  /** These documents, and some more. */
  public Excluded and(int[] docs) {
    return new Excluded(
        from,
        to,
        IntStream.concat(Arrays.stream(sortedOthers), Arrays.stream(docs)).sorted().toArray());
  }

  /** Whether none of the documents from {@code first} to {@code last} is excluded. */
  public boolean isClearOf(int first, int last) {
    int found = Arrays.binarySearch(sortedOthers, first);
    int next = found >= 0 ? found : -found - 1;
    return (last < from || first >= to)
        && (next == sortedOthers.length || sortedOthers[next] > last);
  }

  public boolean contains(int doc) {
    return (doc >= from && doc < to)
        || (sortedOthers.length > 0 && Arrays.binarySearch(sortedOthers, doc) >= 0);
  }
}
