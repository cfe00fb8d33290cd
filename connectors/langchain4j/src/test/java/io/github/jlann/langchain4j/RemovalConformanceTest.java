package io.github.jlann.langchain4j;

import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.store.embedding.EmbeddingStore;
import dev.langchain4j.store.embedding.EmbeddingStoreAddAllContract;
import dev.langchain4j.store.embedding.EmbeddingStoreRemoveAllContract;
import dev.langchain4j.store.embedding.EmbeddingStoreWithRemovalIT;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The removal suite, and the two contracts on empty and uneven lists. */
class RemovalConformanceTest extends EmbeddingStoreWithRemovalIT
    implements EmbeddingStoreAddAllContract, EmbeddingStoreRemoveAllContract {
  @RegisterExtension final StoreExtension fresh = new StoreExtension();

  @Override
  public EmbeddingStore<TextSegment> embeddingStore() {
    return fresh.store;
  }

  @Override
  protected EmbeddingModel embeddingModel() {
    return MiniLm.MODEL;
  }
}
