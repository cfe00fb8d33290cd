package io.github.jlann.eval.internal.engine;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.VectorIndex;

/** JLANN in memory. */
public record JlannEngine(VectorIndex index) implements Engine {
  public static JlannEngine build(BuildJob job, JlannSettings settings) {
    return new JlannEngine(
        settings
            .applyTo(VectorIndex.builder())
            .metric(job.metric())
            .threads(job.threads())
            .progress(job.progress())
            .build(job.rows()));
  }

  @Override
  public String description() {
    return index.info().toString();
  }

  @Override
  public long sizeInBytes() {
    return index.info().rawBytes() + index.info().overheadBytes();
  }

  @Override
  public int firstEffort(int k) {
    return 1;
  }

  @Override
  public int[] search(float[] query, int k, int effort) {
    return index.search(query, k, Accuracy.effort(effort)).rows();
  }
}
