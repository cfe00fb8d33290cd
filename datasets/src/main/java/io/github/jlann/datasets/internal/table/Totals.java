package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.internal.io.RawRow;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises the row of sums that a spreadsheet puts below its data. */
final class Totals {
  private static final Pattern LABEL = Pattern.compile("(?i)(grand )?(totals?|sum):?");

  /** A sheet shows sums of unrounded values beside rounded ones. */
  private static final double ROUNDING = 0.01;

  private double[] sums = {};
  private double[] magnitudes = {};
  private long rows;

  /** Tells whether a row is labelled as a total and sums those before it; if not, adds it. */
  boolean isTotalElseAdd(RawRow row) {
    double[] values = row.values();
    if (values.length != sums.length) {
      sums = new double[values.length];
      magnitudes = new double[values.length];
      rows = 0;
    }
    if (rows > 1
        && row.id() != null
        && LABEL.matcher(row.id()).matches()
        && IntStream.range(0, values.length)
            .allMatch(
                i ->
                    Math.abs(values[i] - sums[i])
                        <= ROUNDING * magnitudes[i] / Math.sqrt((double) rows))) {
      return true;
    }
    for (int i = 0; i < values.length; i++) {
      sums[i] += values[i];
      magnitudes[i] += Math.abs(values[i]);
    }
    rows++;
    return false;
  }
}
