package io.github.jlann.datasets.internal.text;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.RawRow;
import io.github.jlann.datasets.internal.io.RowSource;
import io.github.jlann.datasets.internal.table.Numbers;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Streams lines of a word and its numbers. The numbers are counted from the right, so a word may
 * look like a number or hold spaces.
 */
final class WordVectorRows implements RowSource {
  private final Input input;
  private final BoundedLines lines;
  private final WordLayout layout;
  private final double[] values;
  private long row;

  WordVectorRows(Input input, Reader text, WordLayout layout) throws IOException {
    this.input = input;
    this.layout = layout;
    lines = new BoundedLines(input, text);
    values = new double[layout.dimension()];
    if (layout.rows() >= 0) {
      nextLine();
    }
    input.note(
        layout.hasWords()
            ? "word vectors of " + layout.dimension() + " dimensions; ids from the words"
            : "taking the first line as the row count and the dimension");
  }

  @Override
  public @Nullable RawRow next() throws IOException {
    String line = nextLine();
    if (line == null) {
      if (row < layout.rows()) {
        throw input.badRow(row + 1, 0, "truncated: the header promises " + layout.rows() + " rows");
      }
      return null;
    }
    if (row++ == layout.rows()) {
      throw bad("more data follows the " + layout.rows() + " rows that the header promises");
    }
    int end = skipBlanks(line, line.length());
    for (int i = values.length - 1; i >= 0; i--) {
      int start = itemStart(line, end);
      String item = line.substring(start, end);
      end = skipBlanks(line, start);
      values[i] = Numbers.parse(item, layout.decimalComma());
      if (item.isEmpty() || (end == 0 && layout.hasWords())) {
        throw bad(
            "has fewer than "
                + values.length
                + " values"
                + (layout.hasWords() ? " after its word" : ""));
      }
      if (Double.isNaN(values[i])) {
        throw bad("value " + (i + 1) + " is " + Messages.quote(item) + ", not a finite number");
      }
    }
    return new RawRow(word(line.substring(0, end)), values);
  }

  private @Nullable String word(String rest) throws BadInputException {
    int lastPart = itemStart(rest, rest.length());
    String last = rest.substring(lastPart);
    if (!layout.hasWords()) {
      if (!rest.isEmpty()) {
        throw bad("has more than " + values.length + " values");
      }
      return null;
    }
    if (skipBlanks(rest, lastPart) > 0 && Numbers.isNumber(last)) {
      // "route 66" is a word only where no value is written as a plain integer.
      if (!Numbers.isInteger(last)
          || last.startsWith("-")
          || Arrays.stream(values).anyMatch(value -> value != 0 && value == Math.rint(value))) {
        throw bad(
            "has more than %s values, or the word %s ends in a number; join its parts with _"
                .formatted(values.length, Messages.quote(rest)));
      }
      input.noteOnce("taking numbers at the end of a word as part of it");
    }
    int start = 0;
    while (isBlank(rest.charAt(start))) {
      start++;
    }
    return rest.substring(start);
  }

  private @Nullable String nextLine() throws IOException {
    String line = lines.next();
    while (line != null && (line.isBlank() || line.equals("\u001a"))) {
      line = lines.next();
    }
    return line;
  }

  private static int itemStart(String line, int end) {
    int at = end;
    while (at > 0 && !isBlank(line.charAt(at - 1))) {
      at--;
    }
    return at;
  }

  private static int skipBlanks(String line, int end) {
    int at = end;
    while (at > 0 && isBlank(line.charAt(at - 1))) {
      at--;
    }
    return at;
  }

  /** Other kinds of space are words in published vocabularies. */
  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }

  private BadInputException bad(String cause) {
    return input.badRow(row, lines.number(), cause);
  }

  @Override
  public long line() {
    return lines.number();
  }
}
