package io.github.jlann.kernels.internal.memory;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** How numbers are stored in native memory: little-endian, at any alignment. */
public final class Layouts {
  public static final ByteOrder ORDER = ByteOrder.LITTLE_ENDIAN;
  public static final ValueLayout.OfFloat FLOAT = ValueLayout.JAVA_FLOAT_UNALIGNED.withOrder(ORDER);
  public static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ORDER);
  public static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ORDER);

  public static final ValueLayout.OfShort SHORT = ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(ORDER);

  private Layouts() {}
}
