package io.github.jlann.query.internal.pairs;

/**
 * Takes a range of positions in some {@link Buckets} to their partners, in steps that each give a
 * bounded number of candidates. It is used for one range after another, by one thread at a time.
 */
interface Scan {
  void start(int from, int to);

  /** Returns false, with nothing done, once the range is finished. */
  boolean step(Verifier verifier);
}
