package io.github.jlann.datasets.internal.table;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A cell that is a list of numbers, some of which may be null. */
public final class NumberList {
  private final double[] values;
  private final long @Nullable [] integers;
  private final BitSet nulls;

  private NumberList(double[] values, long @Nullable [] integers, BitSet nulls) {
    this.values = values;
    this.integers = integers;
    this.nulls = nulls;
  }

  static NumberList of(double[] values) {
    return new NumberList(values, null, new BitSet(0));
  }

  /** Returns the values themselves, with NaN for null. */
  public double[] values() {
    return values;
  }

  public int size() {
    return values.length;
  }

  /** Tells whether the file gives every value as an integer. */
  boolean isIntegers() {
    return integers != null;
  }

  /** Tells whether there is no number at all. */
  boolean isBlank() {
    return nulls.cardinality() == values.length;
  }

  /** Returns the values, none of which may be null. */
  double[] vector() throws BadCellException {
    if (!nulls.isEmpty()) {
      throw new BadCellException("value " + (nulls.nextSetBit(0) + 1) + " is null, not a number");
    }
    return values;
  }

  /** Returns a value as a cell: null, a Long in a list of integers, or else a Double. */
  public @Nullable Object get(int index) {
    if (nulls.get(index)) {
      return null;
    }
    return integers != null ? (Object) integers[index] : (Object) values[index];
  }

  /** Collects the values. Integers are also kept as such, since a double cannot hold every id. */
  public static final class Builder {
    private final BitSet nulls = new BitSet(0);
    private double[] values;
    private long[] integers = {};
    private boolean allIntegers = true;
    private int size;

    public Builder(int expectedSize) {
      values = new double[expectedSize];
    }

    public void add(double value) {
      allIntegers = false;
      append(value);
    }

    public void addInteger(long value) {
      append((double) value);
      if (allIntegers) {
        integers = integers.length < size ? Arrays.copyOf(integers, values.length) : integers;
        integers[size - 1] = value;
      }
    }

    /** Adds null, a Long, a Double or a BigInteger. */
    public void addCell(@Nullable Object cell) {
      switch (cell) {
        case null -> {
          nulls.set(size);
          append(Double.NaN);
        }
        case Long integer -> addInteger(integer);
        default -> add(((Number) cell).doubleValue());
      }
    }

    private void append(double value) {
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size + 1);
      }
      values[size++] = value;
    }

    int size() {
      return size;
    }

    public NumberList build() {
      return new NumberList(
          size == values.length ? values : Arrays.copyOf(values, size),
          allIntegers ? integers : null,
          nulls);
    }
  }
}
