package io.github.jlann.langchain4j;

import ai.djl.util.Utils;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.embedding.onnx.allminilml6v2.AllMiniLmL6V2EmbeddingModel;

/** The in-process model, loaded once and with its libraries' telemetry off. */
final class MiniLm {
  static final EmbeddingModel MODEL = load();

  private MiniLm() {}

  private static EmbeddingModel load() {
    // The pom does the same through the environment, which an IDE may not read.
    System.setProperty("ai.djl.offline", "true");
    if (!Utils.isOfflineMode()) {
      throw new IllegalStateException("DJL_OFFLINE must not be false");
    }
    try {
      OrtEnvironment.getEnvironment().setTelemetry(false);
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
    return new AllMiniLmL6V2EmbeddingModel(Runnable::run);
  }
}
