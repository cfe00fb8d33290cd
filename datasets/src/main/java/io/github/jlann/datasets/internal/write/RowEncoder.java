package io.github.jlann.datasets.internal.write;

import io.github.jlann.datasets.VectorRow;
import java.io.IOException;

/** The bytes of one output format. The rows that it is given are valid and of one dimension. */
interface RowEncoder {
  void write(VectorRow row) throws IOException;

  /** Writes what is still missing once all rows are known. */
  void finish(long rows, int dimension) throws IOException;
}
