package io.github.jlann.springai;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.springframework.ai.document.Document;
import org.springframework.ai.embedding.Embedding;
import org.springframework.ai.embedding.EmbeddingModel;
import org.springframework.ai.embedding.EmbeddingRequest;
import org.springframework.ai.embedding.EmbeddingResponse;

/** A model that counts hashed words. A word after a minus sign counts against itself. */
public final class WordCounts implements EmbeddingModel {
  private static final Pattern WORD = Pattern.compile("(-?)(\\w+)");

  static final int DIMENSION = 251;

  int calls;

  @Override
  public EmbeddingResponse call(EmbeddingRequest request) {
    calls++;
    List<Embedding> embeddings = new ArrayList<>();
    for (String text : request.getInstructions()) {
      float[] counts = new float[DIMENSION];
      WORD.matcher(text.toLowerCase(Locale.ROOT))
          .results()
          .forEach(
              word ->
                  counts[Math.floorMod(word.group(2).hashCode(), DIMENSION)] +=
                      word.group(1).isEmpty() ? 1 : -1);
      embeddings.add(new Embedding(counts, embeddings.size()));
    }
    return new EmbeddingResponse(embeddings);
  }

  @Override
  public float[] embed(Document document) {
    return embed(document.getText());
  }
}
