package io.github.jlann.eval.internal;

import java.io.Closeable;
import java.io.IOException;

/** A built index with one knob. */
interface Engine extends Closeable {
  /** The bytes that it takes, raw vectors included. */
  long sizeInBytes() throws IOException;

  /** The least effort that makes sense. */
  int firstEffort();

  /** The rows found for a query. */
  int[] search(float[] query, int effort) throws IOException;
}
