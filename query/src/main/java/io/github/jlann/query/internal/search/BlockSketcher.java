package io.github.jlann.query.internal.search;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.query.internal.state.QueryVector;

/** Transforms a block of queries together, which is faster than one by one. For one thread. */
final class BlockSketcher {
  private final Probe probe;
  private final LinearMap.Block block;
  private final float[][] sketches;

  BlockSketcher(Segment.Sketched segment, int maxQueries) {
    probe = Probe.of(segment.frame(), segment.transform().outputs());
    block = segment.map().newBlock(maxQueries);
    sketches = new float[maxQueries][segment.transform().outputs()];
  }

  /** Gives each query its sketch, which is valid until the next call. */
  void addSketches(QueryVector[] queries) {
    for (int i = 0; i < queries.length; i++) {
      if (probe.place(queries[i].values(), null)) {
        block.load(i, probe.point());
      }
    }
    Matrix images = block.finish(queries.length);
    for (int i = 0; i < queries.length; i++) {
      images.getRow(i, sketches[i]);
      queries[i] = queries[i].withSketch(sketches[i]);
    }
  }
}
