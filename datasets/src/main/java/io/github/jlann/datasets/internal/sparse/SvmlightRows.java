package io.github.jlann.datasets.internal.sparse;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Text;
import io.github.jlann.datasets.internal.table.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Streams svmlight and LIBSVM files, whose lines are like {@code 1 qid:7 4:0.5 20:0.75 # note}.
 * They say neither how many columns there are nor whether these count from 0 or 1. Unless the user
 * does, a first pass guesses as scikit-learn would.
 */
public final class SvmlightRows extends SparseRows {
  private static final char COMMENT = '#';
  private static final String QUERY = "qid:";
  private static final Pattern PAIR = Pattern.compile("\\d++:[-+.\\w]++");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,18})\\.\\.(\\d{1,18})");

  /** What scikit-learn writes above the rows, if it is given a comment. */
  private static final String ZERO_BASED = "# Column indices are zero-based";

  private record Extent(long rows, long firstColumn, long lastColumn) {}

  private final Words words;
  private final Extent extent;

  private SvmlightRows(Input input, InputStream bytes, Extent extent) throws IOException {
    super(input, extent.rows(), extent.lastColumn() - extent.firstColumn() + 1);
    this.extent = extent;
    words = new Words(input, bytes, COMMENT);
  }

  /** Goes by the first line with more than a label. Tables hold times such as 10:30 too. */
  public static boolean matches(Input input) {
    String head = Text.head(input);
    if (input.extension().contains("svm") && head.contains(":")) {
      return true;
    }
    // The last word of the head may be cut short.
    int end = input.head().length < Input.HEAD_BYTES ? head.length() : head.lastIndexOf(' ') + 1;
    for (String text : head.substring(0, end).lines().toList()) {
      List<String> line = Words.of(text, COMMENT);
      if (hasLabel(line)
          && !Stream.of(line.getFirst().split(",", -1)).allMatch(Numbers::isNumber)) {
        return false;
      }
      if (!pairs(line).isEmpty()) {
        return pairs(line).stream().allMatch(PAIR.asMatchPredicate());
      }
    }
    return false;
  }

  public static SparseRows open(Input input) throws IOException {
    String asked = input.hints().vectorColumn();
    if (asked != null) {
      Matcher range = RANGE.matcher(asked);
      if (!range.matches()) {
        throw input.bad(
            "for svmlight, --vector-column takes the first and the last index, as in 0..1048575 or 1..900");
      }
      return new SvmlightRows(
          input,
          input.stream(),
          new Extent(
              Long.MAX_VALUE, Long.parseLong(range.group(1)), Long.parseLong(range.group(2))));
    }
    Extent extent = survey(input);
    SparseRows rows =
        new SvmlightRows(input, input.own(Files.newInputStream(input.file())), extent);
    input.note(
        "svmlight does not name its columns, so taking %s..%s; files that belong together need the same --vector-column FIRST..LAST"
            .formatted(extent.firstColumn(), extent.lastColumn()));
    return rows;
  }

  private static Extent survey(Input input) throws IOException {
    Words words = new Words(input, input.own(Files.newInputStream(input.file())), COMMENT);
    long rows = 0;
    long first = Text.head(input).contains(ZERO_BASED) ? 0 : 1;
    long last = 0;
    for (List<String> line = words.next(); !line.isEmpty(); line = words.next()) {
      rows++;
      for (String pair : pairs(line)) {
        long index = index(pair, words);
        first = Math.min(first, index);
        last = Math.max(last, index);
      }
    }
    return new Extent(rows, first, last);
  }

  /** A row of a multi-label set may have no label at all. */
  private static boolean hasLabel(List<String> line) {
    return !line.isEmpty() && line.getFirst().indexOf(':') < 0;
  }

  private static List<String> pairs(List<String> line) {
    int start = hasLabel(line) ? 1 : 0;
    boolean hasQuery = start < line.size() && line.get(start).startsWith(QUERY);
    return line.subList(hasQuery ? start + 1 : start, line.size());
  }

  private static long index(String pair, Words words) throws BadInputException {
    int colon = pair.indexOf(':');
    if (colon < 0) {
      throw words.bad(Messages.quote(pair) + " is not of the form index:value");
    }
    return words.whole(pair.substring(0, colon));
  }

  @Override
  protected @Nullable Map<String, Object> load(long row) throws IOException {
    List<String> line = words.next();
    if (line.isEmpty()) {
      return null;
    }
    List<String> pairs = pairs(line);
    for (String pair : pairs) {
      long index = index(pair, words);
      if (index < extent.firstColumn() || index > extent.lastColumn()) {
        throw words.bad(
            "index %s is outside the columns %s..%s"
                .formatted(index, extent.firstColumn(), extent.lastColumn()));
      }
      add(row, index - extent.firstColumn(), words.number(pair.substring(pair.indexOf(':') + 1)));
    }
    Map<String, Object> metadata = new LinkedHashMap<>();
    for (String word : line.subList(0, line.size() - pairs.size())) {
      if (word.startsWith(QUERY)) {
        metadata.put("qid", label(word.substring(QUERY.length())));
      } else {
        List<Object> labels = Stream.of(word.split(",", -1)).map(SvmlightRows::label).toList();
        metadata.put("label", labels.size() == 1 ? labels.getFirst() : labels);
      }
    }
    return metadata;
  }

  private static Object label(String word) {
    try {
      return Long.valueOf(word);
    } catch (NumberFormatException ignored) {
      double number = Numbers.parse(word, false);
      return Double.isFinite(number) ? Double.valueOf(number) : word;
    }
  }

  @Override
  public long line() {
    return words.line();
  }
}
