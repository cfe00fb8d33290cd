package io.github.jlann.datasets.internal.write;

import com.fasterxml.jackson.core.io.NumberInput;

/** Writes a float with the fewest digits that bring it back. */
public final class FloatText {
  private FloatText() {}

  public static String of(float value) {
    String text = Float.toString(value);
    // Most readers go through a double, and rounding twice changes 7.038531E-26.
    return (float) NumberInput.parseDouble(text, true) == value ? text : Double.toString(value);
  }
}
