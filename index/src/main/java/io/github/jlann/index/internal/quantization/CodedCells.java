package io.github.jlann.index.internal.quantization;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.CellShape;
import java.lang.foreign.MemorySegment;

/** What a scanner reads of an inverted file. */
public interface CodedCells {
  CellShape shape(int cell);

  FloatRows centroidSketches();

  MemorySegment codes();
}
