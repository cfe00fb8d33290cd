package io.github.jlann.query.internal.pairs;

import static io.github.jlann.query.internal.pairs.Signatures.BITS;
import static io.github.jlann.query.internal.pairs.Signatures.HEAD_BITS;

import io.github.jlann.kernels.internal.util.Binomial;
import org.jspecify.annotations.Nullable;

/**
 * How signatures choose the pairs that get an exact distance, by locality-sensitive hashing (Indyk
 * and Motwani, 1998). Each table draws some of the bits as its key. A pair is compared if it shares
 * its key in any table, and its signatures differ in few bits.
 *
 * @param width that of the {@link Signatures}
 * @param keyBits 0 puts all rows in one bucket
 * @param headLimit the most bits that may differ in the signatures' heads
 * @param limit the most that may differ in all
 */
record Hashing(double width, int keyBits, int tables, int headLimit, int limit) {
  static final int MAX_TABLES = 1 << 12;

  /**
   * The shares of the misses that the two limits may use; the tables get the rest. A looser limit
   * on the whole costs exact distances, which are the dearest.
   */
  private static final double HEAD_SHARE = 1.0 / 16, LIMIT_SHARE = 3.0 / 8;

  /**
   * The fewest tables that lose a pair with at most a probability, if each of its bits differs with
   * at most the probability {@code flip}. Null if that takes too many.
   */
  static @Nullable Hashing losingAtMost(double miss, double flip, double width, int keyBits) {
    double[] differing = Binomial.terms(BITS, flip);
    int limit = Binomial.limitFor(differing, LIMIT_SHARE * miss);
    int headLimit = Binomial.limitFor(Binomial.terms(HEAD_BITS, flip), HEAD_SHARE * miss);
    // With h bits differing, each table's key avoids them all with this probability.
    double[] sharesKey = new double[limit + 1];
    for (int h = 0; h <= limit; h++) {
      sharesKey[h] = 1;
      for (int bit = 0; bit < keyBits; bit++) {
        sharesKey[h] *= (double) Math.max(0, BITS - h - bit) / (BITS - bit);
      }
    }
    for (int tables = 1; tables <= MAX_TABLES; tables++) {
      double lost = 0;
      for (int h = 0; h <= limit; h++) {
        differing[h] *= 1 - sharesKey[h];
        lost += differing[h];
      }
      if (lost <= (1 - HEAD_SHARE - LIMIT_SHARE) * miss) {
        return new Hashing(width, keyBits, tables, headLimit, limit);
      }
    }
    return null;
  }
}
