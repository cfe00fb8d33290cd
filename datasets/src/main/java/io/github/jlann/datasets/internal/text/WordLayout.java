package io.github.jlann.datasets.internal.text;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Hints;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Names;
import io.github.jlann.datasets.internal.table.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The form of a word2vec, fastText or GloVe text file.
 *
 * @param rows the count on the first line, or -1 if there is no such line
 * @param hasWords false for a plain matrix below a line of counts
 */
record WordLayout(long rows, int dimension, boolean hasWords, boolean decimalComma) {
  static final Pattern COUNTS =
      Pattern.compile("\\s*+(\\d{1,18})[ \\t]++(\\d{1,9})[ \\t]*+[\\r\\n]");

  private static final int SAMPLE_LINES = 100;

  /** Returns the layout if the first line is a row count and a dimension that the next one fits. */
  static @Nullable WordLayout fromCounts(Input input, String head) throws BadInputException {
    Matcher counts = COUNTS.matcher(head);
    if (!counts.lookingAt()) {
      return null;
    }
    long rows = Long.parseLong(counts.group(1));
    int dimension = Integer.parseInt(counts.group(2));
    List<Line> lines = lines(head, SAMPLE_LINES).stream().skip(1).toList();
    if (lines.isEmpty()) {
      return null;
    }
    int width = Line.mostCommon(lines.stream().mapToInt(Line::width));
    boolean startsWithWords = lines.stream().anyMatch(line -> !Numbers.isNumber(line.cell(0)));
    if (width == 2 && !startsWithWords) {
      return null; // two columns of numbers, the first line included
    }
    input.checkDimension("line 1", dimension);
    if (input.size() >= 0 && rows > input.size() / (2L * dimension)) {
      throw input.endsEarly(input.size(), rows, dimension);
    }
    return new WordLayout(
        rows,
        dimension,
        startsWithWords || width != dimension,
        DecimalMarks.isComma(input, lines, ' '));
  }

  /** Returns the layout if every line from the first is a word and numbers, as in GloVe. */
  static @Nullable WordLayout fromRows(Input input, String head) throws BadInputException {
    List<Line> lines = lines(head, SAMPLE_LINES);
    int dimension = Line.mostCommon(lines.stream().mapToInt(WordLayout::trailingNumbers));
    long words =
        lines.stream()
            .filter(
                line -> !Numbers.resemblesNumber(line.cell(0)) && !Numbers.isMissing(line.cell(0)))
            .count();
    Line first = lines.getFirst();
    boolean couldBeHeader = Names.isId(first.cell(0)) || Names.isLabel(first.cell(0));
    boolean quoted =
        lines.stream().allMatch(line -> line.cell(0).length() > 1 && line.cell(0).startsWith("\""));
    Hints hints = input.hints();
    if (dimension == 0
        || 2 * words <= lines.size()
        || trailingNumbers(first) < dimension
        || quoted
        || Line.mostCommon(lines.stream().mapToInt(Line::width)) != dimension + 1
        || (couldBeHeader && first.cells().stream().skip(1).allMatch(Numbers::isInteger))
        || hints.vectorColumn() != null
        || (hints.idColumn() != null && !hints.refusesIds())) {
      return null;
    }
    return new WordLayout(-1, dimension, true, DecimalMarks.isComma(input, lines, ' '));
  }

  private static int trailingNumbers(Line line) {
    return (int)
        line.cells().subList(1, line.width()).reversed().stream()
            .takeWhile(Numbers::isNumber)
            .count();
  }

  private static List<Line> lines(String head, int limit) {
    List<Line> lines = new ArrayList<>();
    long number = 0;
    for (String text : head.lines().limit(10L * limit).toList()) {
      number++;
      List<String> cells = new ArrayList<>();
      for (StringTokenizer items = new StringTokenizer(text, " \t");
          items.hasMoreTokens() && cells.size() <= Limits.COLUMNS; ) {
        cells.add(items.nextToken());
      }
      if (!cells.isEmpty() && lines.size() < limit) {
        lines.add(new Line(cells, number));
      }
    }
    return lines;
  }
}
