package io.github.jlann.query.internal.state;

/**
 * Documents and their exact scores, least first, and lower document first among ties. A document is
 * a row plus the base of its leaf.
 */
@SuppressWarnings("ArrayRecordComponent") // Handed on to the caller as they are.
public record Hits(int[] docs, double[] scores, SearchStats stats) {
  public static final Hits NONE = new Hits(new int[0], new double[0], SearchStats.NONE);

  public int size() {
    return docs.length;
  }

  /** The score of the farthest document, of which there must be one. */
  public double lastScore() {
    return scores[scores.length - 1];
  }

  /** How many have at most this score. */
  public int countWithin(double score) {
    int count = 0;
    while (count < scores.length && scores[count] <= score) {
      count++;
    }
    return count;
  }

  /**
   * The share of better hits that these lack. Documents that tie with their last count as found.
   */
  public double shareMissedOf(Hits better) {
    int wanted = better.size();
    return wanted == 0 ? 0 : 1 - Math.min(1, (double) countWithin(better.lastScore()) / wanted);
  }

  public Hits with(SearchStats other) {
    return new Hits(docs, scores, other);
  }

  /** The best k of these and of another leaf's hits, at the cost of both. */
  public Hits merge(Hits later, int k) {
    SearchStats both = stats.plus(later.stats);
    if (size() == 0 || later.size() == 0) {
      return (size() == 0 ? later : this).with(both);
    }
    int count = (int) Math.min(k, (long) size() + later.size());
    Hits merged = new Hits(new int[count], new double[count], both);
    for (int rank = 0, own = 0, other = 0; rank < count; rank++) {
      boolean takesOwn = other == later.size() || (own < size() && precedes(own, later, other));
      merged.docs[rank] = takesOwn ? docs[own] : later.docs[other];
      merged.scores[rank] = takesOwn ? scores[own++] : later.scores[other++];
    }
    return merged;
  }

  private boolean precedes(int rank, Hits others, int otherRank) {
    double score = others.scores[otherRank];
    return scores[rank] < score || (scores[rank] == score && docs[rank] < others.docs[otherRank]);
  }
}
