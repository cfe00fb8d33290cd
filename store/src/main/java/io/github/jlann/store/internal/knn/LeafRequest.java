package io.github.jlann.store.internal.knn;

import org.apache.lucene.search.knn.KnnSearchStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Asks the format's reader for its leaf in place of a search. As a search strategy it passes
 * through any wrappers of a Lucene leaf, which may narrow the accepted documents on the way.
 */
final class LeafRequest extends KnnSearchStrategy {
  @Nullable FieldLeaf leaf;

  @Override
  public void nextVectorsBlock() {}

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }
}
