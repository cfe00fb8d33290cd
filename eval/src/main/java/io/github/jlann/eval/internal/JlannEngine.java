package io.github.jlann.eval.internal;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.VectorIndex;

/** JLANN in memory. */
record JlannEngine(VectorIndex index, int k) implements Engine {
  @Override
  public long sizeInBytes() {
    return index.info().rawBytes() + index.info().overheadBytes();
  }

  @Override
  public int firstEffort() {
    return 1;
  }

  @Override
  public int[] search(float[] query, int effort) {
    return index.search(query, k, Accuracy.effort(effort)).rows();
  }

  @Override
  public void close() {}
}
