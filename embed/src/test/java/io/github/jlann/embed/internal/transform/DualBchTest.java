package io.github.jlann.embed.internal.transform;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DualBchTest {
  /** With the constant row, each column counts under both of the signs that D may give it. */
  @ParameterizedTest
  @CsvSource({"7,1", "15,1", "31,1", "4,2", "16,2"})
  void anyFourRowsShowEachPatternEquallyOften(int count, int columnSigns) {
    int[] rows = DualBch.rows(count);
    int columns = 1 << (2 * DualBch.degree(count));
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < a; b++) {
        for (int c = 0; c < b; c++) {
          for (int d = 0; d < c; d++) {
            assertThat(patterns(columns, columnSigns, rows[a], rows[b], rows[c], rows[d]))
                .containsOnly(columns * columnSigns / 16);
          }
        }
      }
    }
  }

  /** Four rows sum to zero exactly when two pairs have one sum, so this covers every field. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void noTwoPairsOfRowsHaveOneSum(int degree) {
    int[] rows = DualBch.rows(1 << degree);
    BitSet sums = new BitSet();
    for (int a = 0; a < rows.length; a++) {
      for (int b = 0; b < a; b++) {
        sums.set(rows[a] ^ rows[b]);
      }
    }
    assertThat(sums.cardinality()).isEqualTo(rows.length * (rows.length - 1) / 2);
    assertThat(sums.nextSetBit(0)).isPositive();
    assertThat(sums.length()).isLessThanOrEqualTo(1 << (2 * degree));
  }

  private static int[] patterns(int columns, int columnSigns, int... rows) {
    int[] counts = new int[16];
    for (int column = 0; column < columns; column++) {
      int pattern = 0;
      for (int row : rows) {
        pattern = 2 * pattern + Integer.bitCount(row & column) % 2;
      }
      counts[pattern]++;
      counts[15 - pattern] += columnSigns - 1;
    }
    return counts;
  }
}
