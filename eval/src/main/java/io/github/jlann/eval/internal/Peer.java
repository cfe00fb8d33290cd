package io.github.jlann.eval.internal;

import io.github.jlann.query.Metric;
import java.io.IOException;
import java.util.Locale;

/** The other indexes that JLANN can be measured against. */
public enum Peer {
  LUCENE_HNSW;

  boolean supports(Metric metric) {
    return metric != Metric.MANHATTAN;
  }

  Engine build(Workload workload, Progress progress) throws IOException {
    return LuceneHnswEngine.build(workload, progress);
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
