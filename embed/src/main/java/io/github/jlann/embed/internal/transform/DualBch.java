package io.github.jlann.embed.internal.transform;

import java.util.Arrays;

/**
 * The dual BCH code of designed distance 5, as rows of the Hadamard matrix of size 4^a. Each
 * element x of the field GF(2^a) gives the row numbered by the bits of x and x^3. No four or fewer
 * of those with x not zero sum to zero, so their signs are 4-wise independent.
 *
 * <p>Zero comes last, and is used only when all 2^a rows are needed. Its row is constant, but the
 * random signs that precede the code make it as independent as the others. That saves the fourfold
 * length that a power of two outputs would otherwise take.
 */
final class DualBch {
  /** An irreducible polynomial over GF(2) for each degree from 1. */
  private static final int[] MODULI = {
    0b11,
    0b111,
    0b1011,
    0b10011,
    0b100101,
    0b1000011,
    0b10000011,
    0b100011011,
    0b1000010001,
    0b10000001001
  };

  static final int MAX_ROWS = 1 << MODULI.length;

  private DualBch() {}

  /** The a of the smallest field with this many rows. */
  static int degree(int rows) {
    return Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(rows - 1));
  }

  static int[] rows(int count) {
    int degree = degree(count);
    int[] rows = new int[count];
    Arrays.setAll(
        rows,
        i -> {
          int x = (i + 1) % (1 << degree);
          return (times(times(x, x, degree), x, degree) << degree) | x;
        });
    return rows;
  }

  private static int times(int x, int y, int degree) {
    int product = 0;
    for (int bit = degree - 1; bit >= 0; bit--) {
      product <<= 1;
      product ^= (product >> degree) * MODULI[degree - 1];
      product ^= ((y >> bit) & 1) * x;
    }
    return product;
  }
}
