package io.github.jlann.datasets.internal.text;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.table.Numbers;
import java.util.List;
import java.util.regex.Pattern;

/** Tells decimal commas from decimal points by the numbers of the first rows. */
final class DecimalMarks {
  private static final Pattern COULD_BE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

  private DecimalMarks() {}

  static boolean isComma(Input input, List<Line> sample, char separator) throws BadInputException {
    long points = 0;
    long commas = 0;
    String doubtful = null;
    for (Line line : sample) {
      for (String cell : line.cells()) {
        if (Numbers.isNumber(cell)) {
          if (cell.indexOf('.') >= 0) {
            points++;
          } else if (COULD_BE_THOUSANDS.matcher(cell).matches()) {
            doubtful =
                doubtful != null
                    ? doubtful
                    : "line " + line.number() + ": the comma in " + Messages.quote(cell);
          } else if (cell.indexOf(',') >= 0) {
            commas++;
          }
        }
      }
    }
    if (points == 0 && commas == 0 && doubtful != null && separator != ';') {
      throw input.bad(
          doubtful
              + " could mark decimals or thousands; save the file with decimal points and no digit grouping");
    }
    boolean comma = commas > points || (points == 0 && separator == ';');
    if (comma && (commas > 0 || doubtful != null)) {
      input.note("reading commas as decimal marks");
    }
    return comma;
  }
}
