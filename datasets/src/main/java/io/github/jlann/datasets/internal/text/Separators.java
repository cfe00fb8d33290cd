package io.github.jlann.datasets.internal.text;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.table.Numbers;
import io.github.jlann.datasets.internal.table.PackedVectors;
import io.github.jlann.datasets.internal.table.VectorText;
import java.io.StringReader;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the separator under which most of a text's first lines read as numbers. */
final class Separators {
  /** In order of preference: a comma comes after the separators that go with decimal commas. */
  private static final String CANDIDATES = "\t;,| ";

  private static final int MAX_LINES = 100;

  private Separators() {}

  static char detect(Input input, String head) {
    char best = ',';
    double bestScore = 0;
    for (int i = 0; i < CANDIDATES.length(); i++) {
      char separator = CANDIDATES.charAt(i);
      // In word vectors a quote is a word like any other.
      double score = score(input, separator == ' ' ? head.replace('"', '_') : head, separator);
      if (score > bestScore) {
        best = separator;
        bestScore = score;
      }
    }
    return best;
  }

  /**
   * The separator under which the first line is surely the header, or null. It is surer than the
   * numbers, which prose may hold too, and a file without vectors may lack.
   */
  static @Nullable Character ofHeader(Input input, String head) {
    boolean isKnown = input.hints().textColumn() != null || input.hints().wantsMetadataOnly();
    for (int i = 0; isKnown && i < CANDIDATES.indexOf(' '); i++) {
      try {
        Line first = new DelimitedLines(input, new StringReader(head), CANDIDATES.charAt(i)).next();
        if (first != null && isSurelyHeader(input, first)) {
          return CANDIDATES.charAt(i);
        }
      } catch (BadInputException ignored) {
        // It is another separator.
      }
    }
    return null;
  }

  /** A table of metadata must have a header, and so has one whose text column is found by name. */
  static boolean isSurelyHeader(Input input, Line line) {
    String name = input.hints().textColumn();
    return input.hints().wantsMetadataOnly()
        ? line.width() > 1
        : name != null && !Numbers.isInteger(name) && line.cells().contains(name);
  }

  private static double score(Input input, String head, char separator) {
    Map<Integer, Double> byWidth = new HashMap<>();
    DelimitedLines lines = new DelimitedLines(input, new StringReader(head), separator);
    try {
      Line line = lines.next();
      for (int count = 0; line != null && count < MAX_LINES; count++, line = lines.next()) {
        double score = 0;
        for (String cell : line.cells()) {
          score += score(cell, line.width() > 1, separator);
        }
        byWidth.merge(line.width(), score, Double::sum);
      }
    } catch (BadInputException ignored) {
      // The lines so far decide. If this is the separator, reading meets the same fault.
    }
    return byWidth.values().stream().reduce(0.0, Math::max);
  }

  /** Counts the characters of a cell that is a value, with its separator. */
  private static double score(String cell, boolean hasNeighbours, char separator) {
    if (hasNeighbours ? Numbers.isNumber(cell) : !Double.isNaN(Numbers.parse(cell, false))) {
      return cell.length() + 1;
    }
    if (VectorText.isBracketed(cell)) {
      return cell.length() + 1;
    }
    // Words can be valid base64, so it counts for less than numbers, and not between spaces.
    if (hasNeighbours && separator != ' ' && PackedVectors.isLongBase64(cell)) {
      return cell.length() / 2.0;
    }
    // A list without brackets may be cells that the right separator would part.
    return hasNeighbours && separator != ' ' && VectorText.countValues(cell) > 1
        ? cell.length() + 0.5
        : 0;
  }
}
