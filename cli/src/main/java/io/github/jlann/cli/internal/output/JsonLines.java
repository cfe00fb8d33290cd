package io.github.jlann.cli.internal.output;

import io.github.jlann.store.Entry;
import io.github.jlann.store.Hit;
import io.github.jlann.store.SearchResult;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Prints entries and answers as one JSON object on each line, and sends each line at once. */
public final class JsonLines {
  private final PrintWriter out;

  public JsonLines(PrintWriter out) {
    this.out = out;
  }

  public void entry(Entry entry) {
    Map<String, @Nullable Object> line = new LinkedHashMap<>();
    line.put("id", entry.id());
    line.put("vector", entry.vector());
    line.put("metadata", entry.metadata());
    line.put("text", entry.text().orElse(null));
    print(line);
  }

  /** {@code withScores} adds the fields of a search with keywords. */
  public void hits(String query, List<Hit> hits, boolean withScores) {
    print(answer(query, hits, withScores));
  }

  /** As {@link #hits}, with the cursor for the next page. */
  public void page(String query, SearchResult page, boolean withScores) {
    Map<String, @Nullable Object> line = answer(query, page.hits(), withScores);
    line.put("cursor", page.nextCursor().orElse(null));
    print(line);
  }

  private static Map<String, @Nullable Object> answer(
      String query, List<Hit> hits, boolean withScores) {
    Map<String, @Nullable Object> line = new LinkedHashMap<>();
    line.put("query", query);
    line.put("hits", hits.stream().map(hit -> fields(hit, withScores)).toList());
    return line;
  }

  public void error(String query, String message) {
    Map<String, @Nullable Object> line = new LinkedHashMap<>();
    line.put("query", query);
    line.put("error", message);
    print(line);
  }

  private static Map<String, @Nullable Object> fields(Hit hit, boolean withScores) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("id", hit.id());
    fields.put("distance", Float.isNaN(hit.distance()) ? null : hit.distance());
    if (withScores) {
      fields.put("score", (float) hit.score());
      fields.put("vector_rank", orNull(hit.vectorRank()));
      fields.put("keyword_rank", orNull(hit.keywordRank()));
      fields.put("bm25", hit.keywordScore());
    }
    fields.put("metadata", hit.metadata());
    fields.put("text", hit.text().orElse(null));
    return fields;
  }

  private static @Nullable Integer orNull(OptionalInt rank) {
    return rank.isPresent() ? rank.getAsInt() : null;
  }

  private void print(Map<String, @Nullable Object> line) {
    out.append(Json.of(line)).append('\n');
    // The check also flushes.
    if (out.checkError()) {
      throw new UncheckedIOException(new IOException("the results could not be written"));
    }
  }
}
