package io.github.jlann.datasets.internal.text;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.table.Numbers;
import io.github.jlann.datasets.internal.table.Table;
import io.github.jlann.datasets.internal.table.Untyped;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A CSV, TSV or space-separated file as a table. */
final class DelimitedTable implements Table {
  private static final int SAMPLE_LINES = 100;
  private static final int SAMPLE_CHARS = 1 << 18;

  private final Input input;
  private final DelimitedLines lines;
  private final Deque<Line> sample = new ArrayDeque<>();
  private final Preamble preamble;
  private final @Nullable List<String> header;
  private final List<String> names;
  private final int minWidth;
  private final boolean decimalComma;
  private long rows;

  DelimitedTable(Input input, Reader text, char separator) throws IOException {
    this.input = input;
    lines = new DelimitedLines(input, text, separator);
    List<Line> first = firstLines();
    if (first.isEmpty()) {
      throw input.bad("the file is empty");
    }
    preamble = new Preamble(first);
    minWidth = preamble.minWidth();
    int length = Separators.isSurelyHeader(input, first.getFirst()) ? 1 : preamble.length();
    if (length == first.size()) {
      throw input.bad("line " + first.getLast().number() + ": no row of numbers up to here");
    }
    header = length == 0 ? null : preamble.header(first.get(length - 1));
    int titles = header == null ? length : length - 1;
    if (titles > 0) {
      input.note("skipping the text above line " + first.get(titles).number() + " as a title");
    }
    if (header != null && header.stream().anyMatch(Numbers::isNumber)) {
      input.note("taking line " + first.get(titles).number() + " as the header");
    }
    if (header == null
        && first.size() > length + 1
        && first.get(length).cell(0).matches("[01]")
        && Preamble.counts(first.get(length))
        && !Preamble.counts(first.get(length + 1))) {
      input.note(
          "taking line "
              + first.get(length).number()
              + " as data; remove it if it only numbers the columns");
    }
    if (minWidth < preamble.width()) {
      input.note("taking the empty cells after column " + minWidth + " as trailing separators");
    }
    names = names(header, preamble.width());
    sample.addAll(first.subList(length, first.size()));
    decimalComma = DecimalMarks.isComma(input, List.copyOf(sample), separator);
  }

  private List<Line> firstLines() throws BadInputException {
    List<Line> first = new ArrayList<>();
    long chars = 0;
    while (first.size() < SAMPLE_LINES && (chars < SAMPLE_CHARS || first.size() < 3)) {
      Line line = lines.next();
      if (line == null) {
        break;
      }
      first.add(line);
      chars += line.cells().stream().mapToLong(cell -> cell.length() + 4L).sum();
    }
    return first;
  }

  private static List<String> names(@Nullable List<String> header, int width) {
    Set<String> names = new LinkedHashSet<>();
    for (int i = 0; i < width; i++) {
      String name = header == null ? Integer.toString(i + 1) : plainName(header.get(i));
      String unique = name;
      for (int copy = i + 1; !names.add(unique); copy += width) {
        unique = name + " (column " + copy + " of the file)";
      }
    }
    return List.copyOf(names);
  }

  /** Undoes a number format that was applied to a numbered header along with the data. */
  private static String plainName(String name) {
    int number = Numbers.ordinal(name);
    return number < 0 || Numbers.isInteger(name) ? name : Integer.toString(number);
  }

  @Override
  public @Nullable Row next() throws IOException {
    Line line;
    do {
      line = sample.isEmpty() ? lines.next() : sample.remove();
    } while (line != null && isSkipped(line));
    if (line == null) {
      return null;
    }
    rows++;
    if (line.width() < minWidth
        || !line.cells().stream().skip(minWidth).allMatch(String::isEmpty)) {
      throw input.badRow(
          rows,
          line.number(),
          "has " + line.width() + " values, but the other rows have " + minWidth);
    }
    List<@Nullable Object> cells = new ArrayList<>(names.size());
    for (int i = 0; i < names.size(); i++) {
      cells.add(new Untyped(line.cell(i), decimalComma));
    }
    return new Row(names, cells, line.number());
  }

  private boolean isSkipped(Line line) {
    if (preamble.isComment(line)) {
      input.noteOnce("skipping lines that start with # as comments");
      return true;
    }
    // Files that were joined repeat their header.
    return line.cells().equals(header) && !Numbers.isInteger(line.cell(0));
  }

  @Override
  public boolean hasHeader() {
    return header != null;
  }
}
