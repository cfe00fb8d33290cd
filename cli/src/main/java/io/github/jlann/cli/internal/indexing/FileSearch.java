package io.github.jlann.cli.internal.indexing;

import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.VectorReader;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.kernels.internal.concurrent.ParallelList;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Hit;
import io.github.jlann.store.Search;
import io.github.jlann.store.StoreInfo;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Searches a store for each row of a file.
 *
 * @param k the most hits for a query, or null for all within the radius
 * @param radius the greatest distance, or null for any
 * @param keywordWeight that of the rows' texts, or null if they are not searched for
 * @param groupKey the metadata key to group by, if any
 */
public record FileSearch(
    VectorStore store,
    @Nullable Integer k,
    @Nullable Double radius,
    Accuracy accuracy,
    Filter filter,
    @Nullable Double keywordWeight,
    @Nullable String groupKey,
    int threads) {
  /** About the most hits, and query values, that are held at a time. */
  private static final int BATCH_HITS = 1 << 16, BATCH_VALUES = 1 << 22;

  private static final int MAX_BATCH = 4096;
  private static final int QUERIES_PER_THREAD = 16;

  public FileSearch {
    if (k == null && radius == null) {
      throw new IllegalArgumentException("a search needs k or a radius");
    }
    if (k != null) {
      Request.checkK(k);
    }
    if (radius != null) {
      Request.checkRadius(radius);
    }
    if (keywordWeight != null && radius != null) {
      throw new IllegalArgumentException("--radius cannot go with --keywords-column");
    }
    if (keywordWeight != null && !(keywordWeight >= 0 && keywordWeight <= 1)) {
      throw new IllegalArgumentException("--keyword-weight must be from 0 to 1");
    }
    if (groupKey != null && k == null) {
      throw new IllegalArgumentException("--group-by with --radius needs -k");
    }
  }

  /** Hands over each query's id, or its number from 0, and its hits, in the file's order. */
  public void run(Path file, ReadOptions options, BiConsumer<String, List<Hit>> sink)
      throws IOException {
    StoreInfo info = store.info();
    int size = batchSize(info.dimension());
    List<VectorRow> batch = new ArrayList<>();
    long count = 0;
    try (VectorReader reader = VectorFiles.open(file, options)) {
      for (VectorRow row = reader.next(); row != null; row = reader.next()) {
        if (row.vector().length > 0) {
          RowCheck.check(row.vector(), count + 1, info, file);
        }
        batch.add(
            row.id() == null
                ? VectorRow.of(Long.toString(count), row.vector(), Map.of()).withText(row.text())
                : row);
        if (++count % size == 0) {
          answer(batch, sink);
        }
      }
    }
    answer(batch, sink);
  }

  private int batchSize(int dimension) {
    int fitting = k == null ? 0 : Math.min(BATCH_HITS / k, BATCH_VALUES / Math.max(1, dimension));
    return Math.max(
        Math.min(fitting, MAX_BATCH), QUERIES_PER_THREAD * Math.min(threads, MAX_BATCH));
  }

  private void answer(List<VectorRow> batch, BiConsumer<String, List<Hit>> sink)
      throws IOException {
    List<List<Hit>> answers = search(batch);
    for (int i = 0; i < answers.size(); i++) {
      sink.accept(
          Objects.requireNonNull(batch.get(i).id()),
          answers.get(i).stream()
              .takeWhile(hit -> radius == null || hit.distance() <= radius.floatValue())
              .toList());
    }
    batch.clear();
  }

  private List<List<Hit>> search(List<VectorRow> batch) throws IOException {
    if (k != null && keywordWeight == null && groupKey == null) {
      float[][] queries = batch.stream().map(VectorRow::vector).toArray(float[][]::new);
      return store.searchAll(queries, k, accuracy, filter);
    }
    return ParallelList.of(batch.size(), 1, new Workers(threads), i -> search(batch.get(i)));
  }

  private List<Hit> search(VectorRow row) throws IOException {
    float[] vector = row.vector();
    if (k == null) {
      return store.searchWithin(vector, Objects.requireNonNull(radius), accuracy, filter);
    }
    String words = Objects.requireNonNullElse(row.text(), "");
    Search search;
    if (keywordWeight == null) {
      search = Search.nearest(vector, k);
    } else if (vector.length == 0) {
      search = Search.keywords(words, k);
    } else {
      search = Search.hybrid(vector, words, k).withKeywordWeight(keywordWeight);
    }
    search = search.withAccuracy(accuracy).withFilter(filter);
    return store.search(groupKey == null ? search : search.withGroupBy(groupKey));
  }
}
