package io.github.jlann.cli.internal.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.cli.internal.output.JsonLines;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Search;
import io.github.jlann.store.SearchResult;
import io.github.jlann.store.VectorStore;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Answers each line of a stream before it reads the next, so that a program can hold a dialogue.
 * The readers of files cannot do that, since they look at many rows to tell what the columns are.
 *
 * @param idField the field with a query's id, or null for the usual names
 * @param vectorField the field with its vector, or null for the usual names
 * @param wordsField the field with its words, or null if words are not searched for
 */
public record LineSearch(
    VectorStore store,
    SearchSettings settings,
    @Nullable String idField,
    @Nullable String vectorField,
    @Nullable String wordsField) {
  private static final char BYTE_ORDER_MARK = '\ufeff';

  /** Gives each line that is not blank one line of hits or of error, and counts the errors. */
  public long run(InputStream in, JsonLines out) throws IOException {
    Reader text = new BufferedReader(new InputStreamReader(in, UTF_8));
    long lines = 0;
    long queries = 0;
    long errors = 0;
    for (String line = nextLine(text); line != null; line = nextLine(text)) {
      lines++;
      boolean tooLong = line.length() > Limits.RECORD_LENGTH;
      if (line.isBlank() && !tooLong) {
        continue;
      }
      String name = Long.toString(queries++);
      try {
        if (tooLong) {
          throw new IllegalArgumentException("it is " + Limits.tooLong());
        }
        QueryLine fields = new QueryLine(line);
        name = Objects.requireNonNullElse(fields.id(idField), name);
        answer(name, fields, out);
      } catch (IllegalArgumentException e) {
        errors++;
        out.error(name, "line " + lines + ": " + e.getMessage());
      }
    }
    return errors;
  }

  /** Keeps no more of a line than shows that it is too long. */
  private static @Nullable String nextLine(Reader text) throws IOException {
    StringBuilder line = new StringBuilder();
    int next = text.read();
    for (; next >= 0 && next != '\n'; next = text.read()) {
      if (line.length() <= Limits.RECORD_LENGTH && !(next == BYTE_ORDER_MARK && line.isEmpty())) {
        line.append((char) next);
      }
    }
    return next < 0 && line.isEmpty() ? null : line.toString();
  }

  private void answer(String name, QueryLine line, JsonLines out) throws IOException {
    Query query = toQuery(name, line);
    Integer k = line.count("k");
    String filter = line.text("filter");
    SearchSettings own =
        settings.with(k == null ? settings.k() : k, filter == null ? null : Filter.parse(filter));
    // The dialogue may last for days, while other processes write.
    store.refresh();
    String cursor = line.text("cursor");
    if (cursor == null) {
      out.hits(name, own.answer(query, store), wordsField != null);
    } else {
      Search search = own.toSearch(query);
      SearchResult page = store.find(cursor.isEmpty() ? search : search.withCursor(cursor));
      out.page(name, page, wordsField != null);
    }
  }

  private Query toQuery(String name, QueryLine line) {
    float[] vector = line.vector(vectorField);
    String words = wordsField == null ? null : line.text(wordsField);
    String like = line.text("like");
    boolean asksItself = vector.length > 0 || words != null;
    if (like != null && asksItself) {
      throw new IllegalArgumentException("'like' cannot go with a vector or words");
    }
    if (like == null && !asksItself) {
      throw new IllegalArgumentException(
          "it has no "
              + Messages.quote(Objects.requireNonNullElse(vectorField, "vector"))
              + (wordsField == null ? "" : " and no " + Messages.quote(wordsField)));
    }
    return new Query(name, vector, words, like);
  }
}
