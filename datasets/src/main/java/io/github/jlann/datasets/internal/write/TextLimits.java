package io.github.jlann.datasets.internal.write;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Limits;
import java.nio.file.Path;

/** Refuses to write a record that the text readers would refuse to read. */
record TextLimits(Path path) {
  void checkColumns(long row, long columns) throws BadInputException {
    if (columns > Limits.COLUMNS) {
      throw refusal(row, "have " + Limits.tooManyColumns());
    }
  }

  void checkLength(long row, long characters) throws BadInputException {
    if (characters > Limits.RECORD_LENGTH) {
      throw refusal(row, "be " + Limits.tooLong());
    }
  }

  private BadInputException refusal(long row, String cause) {
    return new BadInputException(
        path + ": row " + row + " would " + cause + "; .npy, .fbin and .fvecs hold wider vectors");
  }
}
