package io.github.jlann.datasets.internal.sparse;

import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Text;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads Matrix Market: a banner, the sizes, and an entry on each line. A coordinate file gives each
 * entry's row and column from 1, in any order, and an array runs down the columns. Of a symmetric
 * matrix, only one triangle is there.
 */
public final class MatrixMarketRows extends SparseRows {
  /** Found below other text too, where the entries would pass for a table of three columns. */
  private static final Pattern START = Pattern.compile("(?im)^\\h*+[^\\s,;]{0,9}%MatrixMarket");

  private static final Pattern BANNER =
      Pattern.compile(
          "\\s*+%++matrixmarket\\h++matrix\\h++(coordinate|array)\\h++(real|double|(?:unsigned-)?integer|pattern)\\h++(general|symmetric|skew-symmetric)\\s");

  /**
   * What the banner and the line of sizes say.
   *
   * @param hasValues false for a pattern, whose entries are all 1
   * @param mirror the factor between an entry and the one across the diagonal, or 0
   */
  private record Header(boolean isArray, boolean hasValues, int mirror, long rows, long columns) {}

  private final Words words;
  private final Header header;
  private final long entries;
  private boolean isLoaded;

  private MatrixMarketRows(Input input, Words words, Header header, long entries)
      throws IOException {
    super(input, header.rows(), header.columns());
    this.words = words;
    this.header = header;
    this.entries = entries;
    input.note(
        "a Matrix Market matrix of %s x %s; rows numbered from 0"
            .formatted(header.rows(), header.columns()));
  }

  public static boolean matches(Input input) {
    return START.matcher(Text.head(input)).find();
  }

  public static SparseRows open(Input input) throws IOException {
    Matcher banner = BANNER.matcher(Text.head(input).toLowerCase(Locale.ROOT));
    if (!banner.lookingAt()) {
      throw input.bad(
          "line 1: a Matrix Market file must start with its banner, for a matrix that is coordinate or array; real, integer or pattern, but not complex; and general, symmetric or skew-symmetric");
    }
    boolean isArray = banner.group(1).equals("array");
    int mirror =
        banner.group(3).equals("general") ? 0 : banner.group(3).equals("symmetric") ? 1 : -1;
    Words words = new Words(input, input.stream(), '%');
    List<String> sizes = words.next();
    if (sizes.size() != (isArray ? 2 : 3)) {
      throw words.bad(
          "the numbers of rows"
              + (isArray ? " and columns" : ", columns and entries")
              + " belong here");
    }
    long rows = words.whole(sizes.get(0));
    long columns = words.whole(sizes.get(1));
    if (mirror != 0 && rows != columns) {
      throw words.bad("a symmetric matrix must be square");
    }
    long cells =
        mirror == 0 ? (long) ((double) rows * (double) columns) : rows * (rows + mirror) / 2;
    Header header =
        new Header(isArray, isArray || !banner.group(2).equals("pattern"), mirror, rows, columns);
    return new MatrixMarketRows(input, words, header, isArray ? cells : words.whole(sizes.get(2)));
  }

  @Override
  protected Map<String, Object> load(long unused) throws IOException {
    if (!isLoaded) {
      loadAll();
      isLoaded = true;
    }
    return Map.of();
  }

  private void loadAll() throws IOException {
    int length = (header.isArray() ? 0 : 2) + (header.hasValues() ? 1 : 0);
    long column = 0;
    long row = firstRow(column);
    for (long read = 0; read < entries; read++) {
      List<String> entry = words.next();
      if (entry.isEmpty()) {
        throw words.bad(
            "truncated: the header promises " + entries + " entries, but there are " + read);
      }
      if (entry.size() != length) {
        throw words.bad("has " + entry.size() + " numbers, but an entry has " + length);
      }
      double value = header.hasValues() ? words.number(entry.getLast()) : 1;
      if (header.isArray()) {
        addMirrored(row, column, value);
        row = row + 1 < header.rows() ? row + 1 : firstRow(++column);
      } else {
        addMirrored(words.whole(entry.get(0)) - 1, words.whole(entry.get(1)) - 1, value);
      }
    }
    if (!words.next().isEmpty()) {
      throw words.bad("more data follows the " + entries + " entries that the header promises");
    }
  }

  /** Where an array's column starts. The diagonal of a skew-symmetric matrix is zero. */
  private long firstRow(long column) {
    return header.mirror() == 0 ? 0 : header.mirror() > 0 ? column : column + 1;
  }

  private void addMirrored(long down, long across, double value) throws IOException {
    add(down, across, value);
    if (header.mirror() != 0 && down != across) {
      add(across, down, header.mirror() * value);
    }
  }

  @Override
  public long line() {
    return isLoaded ? 0 : words.line();
  }
}
