package io.github.jlann.langchain4j;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A new store for each test, open before the set-up methods of LangChain4j's suites run. */
final class StoreExtension implements BeforeEachCallback, AfterEachCallback {
  Path folder;
  JlannEmbeddingStore store;

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    open();
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    remove();
  }

  void open() throws IOException {
    folder = Files.createTempDirectory("jlann");
    store = JlannEmbeddingStore.builder().folder(folder).build();
  }

  void remove() throws IOException {
    store.close();
    IOUtils.rm(folder);
  }
}
