package io.github.jlann.datasets.internal.io;

import java.util.regex.Pattern;

/** Keeps a spreadsheet from running a CSV cell as a formula, in a way that can be undone. */
public final class Spreadsheets {
  private static final Pattern FORMULA = Pattern.compile("'*+ *+[=+\\-@\\t\\r\\n]");
  private static final Pattern NEGATIVE_INTEGER = Pattern.compile("-\\d+");

  private Spreadsheets() {}

  /** Puts an apostrophe before text that starts like a formula. */
  public static String protect(String text) {
    return FORMULA.matcher(text).lookingAt() && !NEGATIVE_INTEGER.matcher(text).matches()
        ? "'" + text
        : text;
  }

  /** Undoes {@link #protect}. */
  public static String restore(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }
}
