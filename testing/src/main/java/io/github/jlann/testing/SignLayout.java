package io.github.jlann.testing;

import java.util.Locale;

/** The layouts of sign codes. A build takes the faster for its processor, unless a test chooses. */
public enum SignLayout {
  /** Words of signs, scanned by counting bits. */
  PLANES,

  /** Columns of bytes, scanned with look-up tables. */
  TABLES;

  private static final String PROPERTY = "jlann.signLayout";

  /** Work that builds segments. */
  @FunctionalInterface
  public interface Build<T, E extends Exception> {
    T run() throws E;
  }

  /** One layout for even turns and the other for odd ones, so that a sweep meets both. */
  public static SignLayout inTurn(int turn) {
    return values()[turn % values().length];
  }

  /** Gives this layout to all segments that are built, on any thread, until the work returns. */
  public <T, E extends Exception> T during(Build<T, E> work) throws E {
    String before = System.setProperty(PROPERTY, name().toLowerCase(Locale.ROOT));
    try {
      return work.run();
    } finally {
      if (before == null) {
        System.clearProperty(PROPERTY);
      } else {
        System.setProperty(PROPERTY, before);
      }
    }
  }
}
