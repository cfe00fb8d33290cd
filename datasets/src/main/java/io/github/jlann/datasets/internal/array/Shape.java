package io.github.jlann.datasets.internal.array;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.ElementType;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import java.util.List;

/** An array seen as rows: the first axis counts them, and the other axes make up a vector. */
record Shape(long rows, int dimension, List<Long> vectorAxes) {
  /** A flat array is one vector, and leading axes of length 1 only wrap a matrix. */
  static Shape of(Input input, List<Long> axes) throws BadInputException {
    if (axes.isEmpty() || axes.stream().anyMatch(length -> length < 0)) {
      throw input.bad("an array of shape " + axes + " holds no vectors");
    }
    int first = 0;
    while (axes.size() - first > 2 && axes.get(first) == 1) {
      first++;
    }
    long rows = axes.size() == 1 ? 1 : axes.get(first);
    List<Long> vectorAxes = axes.size() == 1 ? axes : axes.subList(first + 1, axes.size());
    double dimension =
        vectorAxes.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b);
    if (dimension > Limits.DIMENSION) {
      throw input.bad("shape " + axes + ": " + Limits.tooWide((long) dimension));
    }
    if (!(dimension > 0) && rows > 0) {
      throw input.bad("shape " + axes + ": the vectors are empty");
    }
    if (axes.size() == 1 || vectorAxes.stream().filter(length -> length > 1).count() > 1) {
      input.note("reading shape " + axes + " as " + rows + " x " + (long) dimension);
    }
    return new Shape(rows, (int) dimension, vectorAxes);
  }

  /** Returns the size of the values, or {@code Long.MAX_VALUE} if that overflows. */
  long bytes(ElementType type) {
    long rowBytes = (long) dimension * type.bytes;
    return rowBytes > 0 && rows > Long.MAX_VALUE / rowBytes ? Long.MAX_VALUE : rows * rowBytes;
  }

  /** Refuses a header that promises more than the {@code available} bytes, if they are known. */
  void checkFits(Input input, ElementType type, long offset, long available)
      throws BadInputException {
    if (available >= 0 && bytes(type) > available) {
      throw input.endsEarly(offset + available, rows, dimension);
    }
  }
}
