package io.github.jlann.langchain4j;

import ai.djl.util.Utils;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.embedding.onnx.allminilml6v2.AllMiniLmL6V2EmbeddingModel;
import dev.langchain4j.model.output.Response;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The in-process model, with its libraries' telemetry off. It embeds each text only once. */
final class MiniLm implements EmbeddingModel {
  static final EmbeddingModel MODEL = new MiniLm();

  private final EmbeddingModel model = load();
  private final Map<String, Embedding> known = new ConcurrentHashMap<>();

  private MiniLm() {}

  @Override
  public Response<List<Embedding>> embedAll(List<TextSegment> segments) {
    return Response.from(
        segments.stream()
            .map(each -> known.computeIfAbsent(each.text(), text -> model.embed(text).content()))
            .toList());
  }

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
