package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import java.util.IntSummaryStatistics;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses a vector that some language printed into one cell. */
public final class VectorText {
  /**
   * An optional constructor, then the opening brackets: {@code array([}, {@code vec![}, {@code new
   * float[]}, {@code []float32}, {@code array('f', [}, {@code #(} or an SQL string's quote.
   */
  private static final Pattern OPENING =
      Pattern.compile(
          "(?:array\\('\\w',\\s*+|(?:new )?\\w{0,16}+ ?\\[\\d*+]\\w*+\\s*+(?=\\{)"
              + "|[A-Za-z_][\\w.]*+!?|[#'@&])?[\\[({<][\\[({<\\s]*+");

  /** The closing brackets, with keyword arguments such as {@code dtype=float32} or a cast. */
  private static final Pattern CLOSING =
      Pattern.compile("[\\])}>][\\])}>\\s]*+'?(?:,\\s*+[a-z_]++=[^\\[]*+|::[\\w()\\[\\]]++|f|;)?");

  /** The type of a literal in Java, C#, Rust or Julia. */
  private static final Pattern SUFFIX = Pattern.compile("(?<=[\\d.])(?:[fFdD]|_?f32|_?f64|f0)$");

  private static final Pattern END_OF_LIST =
      Pattern.compile("[-+]?[\\d.]++[\\w+-]*+ ?[\\])}>][\\])}>'\";]*+");
  private static final Pattern FRACTION = Pattern.compile("(?<![\\d.])\\d++\\.\\d++(?![.\\d])");
  private static final Pattern SPARSE =
      Pattern.compile("\\d++:-?\\d*+\\.\\d++|\\{\\d++:.*}/\\d++|\\w*+\\(\\d++, ?[\\[{].*");
  private static final Pattern HEX_BYTES = Pattern.compile("\\\\x\\p{XDigit}{72,}+");

  /** Shorter base64 is as likely to be a key or a hash. */
  static final int MIN_BASE64_LENGTH = 48;

  private static final Pattern NUMPY_SCALAR =
      Pattern.compile("n(?:p|umpy)\\.\\w{1,12}\\(([^()]{1,64})\\)");
  private static final Pattern TIGHT_COMMA = Pattern.compile("\\d,\\d");
  private static final Pattern SPACED_VALUES = Pattern.compile("\\d\\s++[-+\\d]");
  private static final Pattern EMPTY_VALUE = Pattern.compile("(?:^|[,;|])\\s*+[,;|]");
  private static final Pattern STARTS_WITH_NUMBER =
      Pattern.compile("(?:np\\.\\w++\\()?['\"]?[-+\u2212]?\\.?\\d");

  private VectorText() {}

  /** Tells whether the text is a list of numbers in brackets, even a shortened or gappy one. */
  public static boolean isBracketed(String text) {
    if (!OPENING.matcher(text).lookingAt()) {
      return false;
    }
    int count = countValues(text);
    return count > 1 || (count == 1 && text.startsWith("["));
  }

  /** Tells whether the text opens a list of numbers and does not close it. */
  public static boolean isUnclosed(String text) {
    if (text.isEmpty() || "[({".indexOf(text.charAt(0)) < 0 || closingBracket(text, 0) >= 0) {
      return false;
    }
    return text.equals("[")
        || STARTS_WITH_NUMBER.matcher(text).region(1, text.length()).lookingAt();
  }

  /** Tells whether the text is a number and then a closing bracket that it did not open. */
  static boolean isEndOfList(String text) {
    return END_OF_LIST.matcher(text).matches();
  }

  static boolean isSparse(String text) {
    return SPARSE.matcher(text).matches();
  }

  /** Tells whether the text is a sparse vector, packed bytes, or mostly this many fractions. */
  static boolean hidesNumbers(String text, int count) {
    if (isSparse(text)
        || HEX_BYTES.matcher(text).matches()
        || (text.length() >= MIN_BASE64_LENGTH && PackedVectors.isBase64OfFloats(text))) {
      return true;
    }
    IntSummaryStatistics fractions =
        FRACTION
            .matcher(text)
            .results()
            .mapToInt(hit -> hit.end() - hit.start())
            .summaryStatistics();
    return fractions.getCount() > count && 3 * fractions.getSum() > text.length();
  }

  /** Counts the values of a list of numbers, with or without brackets; 0 for other text. */
  public static int countValues(String text) {
    try {
      int count = 0;
      boolean anyNumber = false;
      for (StringTokenizer items = items(body(text)); items.hasMoreTokens(); count++) {
        String item = bare(items.nextToken());
        boolean number = Numbers.isNumber(item);
        if (!number && !isEllipsis(item) && !Numbers.isMissing(item)) {
          return 0;
        }
        anyNumber |= number;
      }
      return anyNumber ? count : 0;
    } catch (BadCellException ignored) {
      return 0;
    }
  }

  static double[] parse(String text) throws BadCellException {
    String body = body(text);
    boolean decimalComma = hasDecimalCommas(body);
    if (EMPTY_VALUE.matcher(body).find()) {
      throw new BadCellException("the vector has an empty value");
    }
    if (!decimalComma
        && body.indexOf('.') < 0
        && body.contains(", ")
        && TIGHT_COMMA.matcher(body).find()) {
      throw new BadCellException(
          "commas may be decimal marks or separators in "
              + Messages.quote(text)
              + "; save it with decimal points");
    }
    StringTokenizer items = items(body);
    int count = items.countTokens();
    if (count > Limits.DIMENSION) {
      throw new BadCellException(Limits.tooWide(count));
    }
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      String item = bare(items.nextToken());
      values[i] = Numbers.parse(item, decimalComma);
      if (Double.isNaN(values[i])) {
        throw new BadCellException(
            isEllipsis(item)
                ? "the vector was shortened with '...' when it was printed, and its values are lost; save array.tolist(), or use .npy"
                : "value " + (i + 1) + " is " + Messages.quote(item) + ", not a finite number");
      }
    }
    return values;
  }

  private static String body(String cell) throws BadCellException {
    String text =
        cell.contains("np.") || cell.contains("numpy.")
            ? NUMPY_SCALAR.matcher(cell).replaceAll("$1")
            : cell;
    Matcher opening = OPENING.matcher(text);
    if (!opening.lookingAt()) {
      return text;
    }
    int end = closingBracket(text, opening.end());
    if (end < 0 || !CLOSING.matcher(text).region(end, text.length()).matches()) {
      throw new BadCellException(
          Messages.quote(cell)
              + (end < 0
                  ? " is cut off before its closing bracket"
                  : " is not one list of numbers"));
    }
    return text.substring(opening.end(), end);
  }

  /** Returns the index of the first closing bracket from {@code from} on, or -1. */
  public static int closingBracket(String text, int from) {
    for (int i = from; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == ']' || c == ')' || c == '}' || c == '>') {
        return i;
      }
    }
    return -1;
  }

  /** A comma is a decimal mark if there is no point and something else parts the values. */
  private static boolean hasDecimalCommas(String body) {
    return body.indexOf('.') < 0
        && body.indexOf(',') >= 0
        && (body.indexOf(';') >= 0 || body.indexOf('|') >= 0 || SPACED_VALUES.matcher(body).find())
        && !body.contains(", ");
  }

  private static StringTokenizer items(String body) {
    return new StringTokenizer(body, hasDecimalCommas(body) ? " \t\r\n;|" : " \t\r\n;|,");
  }

  /** Strips the quotes of a list of strings and the suffix of a float literal. */
  private static String bare(String item) {
    int last = item.length() - 1;
    if (last > 1
        && (item.charAt(0) == '\'' || item.charAt(0) == '"')
        && item.charAt(last) == item.charAt(0)) {
      return item.substring(1, last);
    }
    boolean plain = Character.isDigit(item.charAt(last)) && item.indexOf('f') < 0;
    return plain ? item : SUFFIX.matcher(item).replaceFirst("");
  }

  private static boolean isEllipsis(String item) {
    return item.endsWith("...") || item.endsWith("\u2026");
  }
}
