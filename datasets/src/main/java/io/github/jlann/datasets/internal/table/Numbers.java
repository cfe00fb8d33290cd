package io.github.jlann.datasets.internal.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.regex.Pattern;

/** Parses decimal numbers, whatever the locale. */
public final class Numbers {
  private static final int MAX_LENGTH = 400;
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)[-+]?(nan|inf|infinity)|na|n/a|null|none|nil|\\\\n|#n/a|#div/0!|#value!|#num!|#ref!|#name\\?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}([.,'\u2019 \u00a0\u202f])\\d{3}(\\1\\d{3}){0,6}([.,]\\d+)?");
  private static final Pattern DECORATED = Pattern.compile("[-+]?[\\d.,]+ ?[%-]|\\([\\d.,]+\\)");

  private Numbers() {}

  /**
   * Returns the value, or NaN unless the text is a sign, digits, a decimal mark and an exponent.
   * Java's own syntax would also take {@code 3d} and {@code 0x1p2} for numbers.
   */
  public static double parse(String text, boolean decimalComma) {
    if (text.length() > MAX_LENGTH) {
      return Double.NaN;
    }
    String plain = text.replace('\u2212', '-');
    int start = skipSign(plain, 0);
    int at = skipDigits(plain, start);
    int digits = at - start;
    if (at < plain.length() && plain.charAt(at) == (decimalComma ? ',' : '.')) {
      int end = skipDigits(plain, at + 1);
      digits += end - at - 1;
      at = end;
    }
    if (at < plain.length() && (plain.charAt(at) == 'e' || plain.charAt(at) == 'E')) {
      int exponent = skipSign(plain, at + 1);
      at = skipDigits(plain, exponent);
      if (at == exponent) {
        return Double.NaN;
      }
    }
    return digits == 0 || at < plain.length()
        ? Double.NaN
        : NumberInput.parseDouble(decimalComma ? plain.replace(',', '.') : plain, true);
  }

  /** Tells whether the text is a number with either decimal mark. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(parse(text, false)) || !Double.isNaN(parse(text, true));
  }

  public static boolean isInteger(String text) {
    int start = skipSign(text, 0);
    return start < text.length() && skipDigits(text, start) == text.length();
  }

  /** Returns the value of a small whole number in any spelling, such as 2.0 or 2e0, or else -1. */
  public static int ordinal(String text) {
    double value = parse(text, text.indexOf(',') >= 0);
    return value >= 0 && value == (int) value ? (int) value : -1;
  }

  /** Tells whether a person would call the text a number, even if {@link #parse} refuses it. */
  public static boolean resemblesNumber(String text) {
    return isNumber(text) || GROUPED.matcher(text).matches() || DECORATED.matcher(text).matches();
  }

  /** Tells whether the text is what some tool writes in place of a number that it lacks. */
  public static boolean isMissing(String text) {
    return MISSING.matcher(text).matches();
  }

  private static int skipSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int skipDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
