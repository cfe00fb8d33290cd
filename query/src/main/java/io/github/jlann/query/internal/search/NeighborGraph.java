package io.github.jlann.query.internal.search;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.state.Hits;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The nearest other documents of each admitted row of one leaf. Two things make it faster than a
 * loop of searches: rows are asked cell by cell, so that the codes and rows that they need are
 * already cached, and a distance found from one side also serves the other. Both work within a
 * window of rows, which bounds the memory.
 */
public final class NeighborGraph {
  /** The heap that the results of one window may take. */
  private static final int WINDOW_BYTES = 32 << 20;

  /** A hit's document and score; and for a row, the objects that hold its hits. */
  private static final int HIT_BYTES = 12, ROW_BYTES = 130;

  /** Enough rows to keep several threads busy, however large k is. */
  private static final int MIN_WINDOW = 64;

  private final Request request;
  private final Leaf source;
  private final List<Leaf> leaves;
  private final Workers workers;
  private final int window;

  /** The rows of each window in turn, with near ones together. */
  private final int[] order;

  private Hits[] found = {};
  private int firstFound;

  /** A graph from one of the leaves into all, which holds {@code window} consecutive rows' hits. */
  public NeighborGraph(
      Request request, Leaf source, List<Leaf> leaves, Workers workers, int window) {
    this.request = request;
    this.source = source;
    this.leaves = leaves;
    this.workers = workers;
    this.window = window;
    int[] nearby = nearbyOrder(source.segment());
    int[] filled = new int[Math.ceilDiv(nearby.length, window)];
    order = new int[nearby.length];
    for (int row : nearby) {
      order[row - row % window + filled[row / window]++] = row;
    }
  }

  /** The window whose results take a fixed, small amount of heap. */
  public static int windowFor(long documents, int k) {
    return (int)
        Math.max(MIN_WINDOW, WINDOW_BYTES / (ROW_BYTES + HIT_BYTES * Math.min(k, documents)));
  }

  /** The hits of an admitted row. Ask in ascending order, as only the last window is kept. */
  public Hits of(int row) {
    if (row < firstFound || row - firstFound >= found.length) {
      found = new Hits[0]; // Frees the last window before the next is searched.
      firstFound = row - row % window;
      found = search(firstFound);
    }
    return found[row - firstFound];
  }

  private Hits[] search(int first) {
    Hits[] byRow = new Hits[Math.min(window, order.length - first)];
    int[] rows =
        Arrays.stream(order, first, first + byRow.length).filter(source.rows()::contains).toArray();
    Hits[] hits =
        Driver.searchAll(
            request, Queries.ofRows(source, rows, 0).alreadyInOrder(), leaves, workers);
    for (int i = 0; i < rows.length; i++) {
      byRow[rows[i] - first] = hits[i];
    }
    for (int i = 0; i < rows.length; i++) {
      for (int rank = 0; rank < hits[i].size(); rank++) {
        int other = hits[i].docs()[rank] - source.base() - first;
        if (other >= 0 && other < byRow.length) {
          insert(source.base() + rows[i], hits[i].scores()[rank], byRow[other]);
        }
      }
    }
    return byRow;
  }

  /** Rows by primary cell, and cells by group. */
  private static int[] nearbyOrder(Segment segment) {
    Segment.Sketched sketched = segment.sketched();
    if (sketched == null) {
      return IntStream.range(0, segment.raw().count()).toArray();
    }
    return sketched.groups().shapes().stream()
        .flatMapToInt(group -> Arrays.stream(sketched.groups().primaries(group)))
        .flatMap(cell -> Arrays.stream(sketched.cells().primaries(sketched.cells().shape(cell))))
        .toArray();
  }

  /** Puts a document in its place in a full list, unless it is there already or too far. */
  private static void insert(int doc, double score, Hits list) {
    int[] docs = list.docs();
    double[] scores = list.scores();
    int place = docs.length;
    while (place > 0
        && (scores[place - 1] > score || (scores[place - 1] == score && docs[place - 1] > doc))) {
      place--;
    }
    if (place == docs.length) {
      return;
    }
    for (int present : docs) {
      if (present == doc) {
        return;
      }
    }
    int moved = docs.length - 1 - place;
    System.arraycopy(docs, place, docs, place + 1, moved);
    System.arraycopy(scores, place, scores, place + 1, moved);
    docs[place] = doc;
    scores[place] = score;
  }
}
