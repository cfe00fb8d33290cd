package io.github.jlann.datasets.internal.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Text;
import io.github.jlann.datasets.internal.table.VectorText;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Splits text into records, without empty ones, code fences and what database shells add. */
final class DelimitedLines {
  private static final Pattern DECORATION =
      Pattern.compile("\\\\\\.|\\(\\d+ rows?\\)|-{3}[-+]*|\\x1a|`{3,}\\w*");

  private static final Pattern OPENS_BRACKET = Pattern.compile("[^\\])}>\\[({<]*+[\\[({<]");

  private final Input input;
  private final char separator;
  private final Iterator<CsvRecord> records;
  private long line;

  /** A space as the separator stands for any run of spaces. */
  DelimitedLines(Input input, Reader text, char separator) {
    this.input = input;
    this.separator = separator;
    CsvRecordHandler handler =
        CsvRecordHandler.of(
            limits ->
                limits
                    .maxFields(Limits.COLUMNS)
                    .maxFieldSize(Limits.RECORD_LENGTH)
                    .maxRecordSize(Limits.RECORD_LENGTH));
    records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
            .allowExtraCharsAfterClosingQuote(separator == ' ')
            .maxBufferSize(Limits.RECORD_LENGTH)
            .build(handler, text)
            .iterator();
  }

  @Nullable Line next() throws BadInputException {
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        line = record.getStartingLineNumber();
        List<String> cells = cells(record.getFields());
        List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).limit(2).toList();
        if (filled.size() > 1
            || (filled.size() == 1 && !DECORATION.matcher(filled.getFirst()).matches())) {
          return new Line(cells, line);
        }
      }
      return null;
    } catch (CsvParseException e) {
      String cause = Messages.cause(Objects.requireNonNullElse(e.getCause(), e));
      String fault =
          cause.toLowerCase(Locale.ROOT).contains("max")
              ? "has an unclosed quote, is "
                  + Limits.tooLong()
                  + ", or has "
                  + Limits.tooManyColumns()
              : "is malformed: " + cause;
      throw input.bad("the record after line " + line + " " + fault, e);
    }
  }

  private List<String> cells(List<String> fields) throws BadInputException {
    List<String> cells = new ArrayList<>(fields.size());
    boolean mayJoin = true;
    int i = 0;
    while (i < fields.size()) {
      String cell = trim(fields.get(i));
      if (separator == '\t' && cell.indexOf('\n') >= 0 && cell.indexOf('\t') >= 0) {
        throw input.bad(
            "line "
                + line
                + ": a stray quote joins several rows into one cell; write it as \"\"\"\"");
      }
      int end = i + 1;
      if (mayJoin && VectorText.isUnclosed(cell)) {
        // A vector in brackets but not in quotes was split at its own separators.
        int last =
            IntStream.range(end, fields.size())
                .filter(at -> VectorText.closingBracket(fields.get(at), 0) >= 0)
                .findFirst()
                .orElse(-1);
        // If that field opens its own bracket, this cell is only text with a bracket in it.
        mayJoin = last >= 0 && !OPENS_BRACKET.matcher(fields.get(last)).lookingAt();
        if (mayJoin) {
          end = last + 1;
          cell = trim(String.join(String.valueOf(separator), fields.subList(i, end)));
        }
      }
      if (separator != ' ' || !cell.isEmpty()) {
        cells.add(cell);
      }
      i = end;
    }
    return cells;
  }

  /** Also trims no-break spaces, and the byte-order marks of files that were joined. */
  private static String trim(String field) {
    int from = 0;
    int to = field.length();
    while (from < to && isBlank(field.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(field.charAt(to - 1))) {
      to--;
    }
    return field.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return (c <= ' ' && c != Text.ESCAPE) || c == '\u00a0' || c == '\ufeff' || c == '\u200b';
  }
}
