package io.github.jlann.query.internal.pairs;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.rerank.ExactScorer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives candidates their exact distance. A pair within the radius is linked if there are
 * components, and else kept until it is handed on. For one thread at a time.
 */
final class Verifier {
  /** With this many pairs waiting, a scan pauses after its current step. */
  private static final int FULL = 1 << 14;

  private final RawRows rows;
  private final Geometry geometry;
  private final double maxScore;
  private final @Nullable Components components;
  private final ExactScorer scorer;
  private final float[] query;
  private int queryRow = -1;

  /** Two rows and the bits of their distance, for each pair. */
  private int[] found = new int[3 * 16];

  private int size;

  Verifier(RawRows rows, Geometry geometry, double maxScore, @Nullable Components components) {
    this.rows = rows;
    this.geometry = geometry;
    this.maxScore = maxScore;
    this.components = components;
    scorer = new ExactScorer(geometry, rows);
    query = new float[rows.dimension()];
  }

  /** Calls with the same first row should follow each other. */
  double score(int first, int second) {
    if (first != queryRow) {
      rows.get(first, query);
      scorer.setQuery(query);
      queryRow = first;
    }
    return scorer.score(second);
  }

  /** Links two rows if they are a pair, and returns whether they are in one component then. */
  boolean link(int a, int b) {
    Components linked = Objects.requireNonNull(components);
    if (linked.areLinked(a, b)) {
      return true;
    }
    // The last bits of a cosine depend on which row is the query.
    boolean within = score(Math.min(a, b), Math.max(a, b)) <= maxScore;
    if (within) {
      linked.link(a, b);
    }
    return within;
  }

  void verify(int first, int second) {
    if (components != null) {
      link(first, second);
      return;
    }
    double score = score(first, second);
    if (score <= maxScore) {
      if (size == found.length) {
        found = Arrays.copyOf(found, 2 * size);
      }
      found[size++] = first;
      found[size++] = second;
      found[size++] = Float.floatToRawIntBits(geometry.distanceOf(score));
    }
  }

  boolean isFull() {
    return size >= 3 * FULL;
  }

  void drainTo(PairSink sink) {
    for (int i = 0; i < size; i += 3) {
      sink.accept(found[i], found[i + 1], Float.intBitsToFloat(found[i + 2]));
    }
    size = 0;
  }
}
