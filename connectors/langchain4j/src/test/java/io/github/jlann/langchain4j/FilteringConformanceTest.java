package io.github.jlann.langchain4j;

import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.store.embedding.EmbeddingStore;
import dev.langchain4j.store.embedding.EmbeddingStoreWithFilteringIT;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One test of this suite is only for stores that lack the contains filter, and skips itself. */
class FilteringConformanceTest extends EmbeddingStoreWithFilteringIT {
  @RegisterExtension final StoreExtension fresh = new StoreExtension();

  @Override
  protected EmbeddingStore<TextSegment> embeddingStore() {
    return fresh.store;
  }

  @Override
  protected EmbeddingModel embeddingModel() {
    return MiniLm.MODEL;
  }

  @Override
  protected boolean supportsContains() {
    return true;
  }
}
