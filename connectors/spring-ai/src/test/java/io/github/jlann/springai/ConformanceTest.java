package io.github.jlann.springai;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.ai.test.vectorstore.BaseVectorStoreTests;
import org.springframework.ai.vectorstore.VectorStore;

class ConformanceTest extends BaseVectorStoreTests {
  @TempDir Path folder;

  @Override
  protected void executeTest(Consumer<VectorStore> test) {
    try (JlannVectorStore store =
        JlannVectorStore.builder(new WordCounts()).folder(folder).build()) {
      test.accept(store);
    }
  }
}
