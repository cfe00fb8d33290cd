package io.github.jlann.datasets.internal.sparse;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Text;
import io.github.jlann.datasets.internal.table.Numbers;
import io.github.jlann.datasets.internal.text.BoundedLines;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;

/** Reads text as lines of words, without its comments and empty lines. */
final class Words {
  /** Also the no-break space, the byte-order mark of a joined file, and the end mark of DOS. */
  private static final String BLANKS = " \t\u00a0\ufeff\u001a";

  private static final int MAX_DIGITS = 18;

  private final Input input;
  private final BoundedLines lines;
  private final char comment;

  Words(Input input, InputStream bytes, char comment) throws IOException {
    this.input = input;
    this.comment = comment;
    lines = new BoundedLines(input, Text.reader(input, bytes));
  }

  static List<String> of(String line, char comment) {
    int end = line.indexOf(comment);
    StringTokenizer tokens = new StringTokenizer(end < 0 ? line : line.substring(0, end), BLANKS);
    List<String> words = new ArrayList<>();
    while (tokens.hasMoreTokens()) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  /** Returns the words of the next line that has any, or none at the end. */
  List<String> next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      List<String> words = of(line, comment);
      if (!words.isEmpty()) {
        return words;
      }
    }
    return List.of();
  }

  long line() {
    return lines.number();
  }

  /** Reads a count or an index. */
  long whole(String word) throws BadInputException {
    if (!Numbers.isInteger(word) || word.startsWith("-") || word.length() > MAX_DIGITS) {
      throw bad(Messages.quote(word) + " is not a count or an index");
    }
    return Long.parseLong(word);
  }

  double number(String word) throws BadInputException {
    double value = Numbers.parse(word, false);
    if (Double.isNaN(value)) {
      throw bad(Messages.quote(word) + " is not a finite number with a decimal point");
    }
    return value;
  }

  BadInputException bad(String cause) {
    return input.bad("line " + line() + ": " + cause);
  }
}
