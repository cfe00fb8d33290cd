package io.github.jlann.cli.internal.search;

import io.github.jlann.cli.internal.indexing.RowCheck;
import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.VectorReader;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.kernels.internal.concurrent.ParallelList;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.store.Hit;
import io.github.jlann.store.StoreInfo;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;

/** Searches a store for each row of a file, or for some of its own entries. */
public record FileSearch(VectorStore store, SearchSettings settings, int threads) {
  /** About the most hits, and query values, that are held at a time. */
  private static final int BATCH_HITS = 1 << 16, BATCH_VALUES = 1 << 22;

  private static final int MAX_BATCH = 4096;
  private static final int QUERIES_PER_THREAD = 16;

  /** Hands over each query's id, or its number from 0, and its hits, in the file's order. */
  public void run(Path file, ReadOptions options, BiConsumer<String, List<Hit>> sink)
      throws IOException {
    StoreInfo info = store.info();
    int size = batchSize(info.dimension());
    List<Query> batch = new ArrayList<>();
    long count = 0;
    try (VectorReader reader = VectorFiles.open(file, options)) {
      for (VectorRow row = reader.next(); row != null; row = reader.next()) {
        if (row.vector().length > 0) {
          RowCheck.check(row.vector(), count + 1, info, file);
        }
        String name = Objects.requireNonNullElse(row.id(), Long.toString(count));
        batch.add(new Query(name, row.vector(), row.text(), null));
        if (++count % size == 0) {
          answer(batch, sink);
        }
      }
    }
    answer(batch, sink);
  }

  /** Hands over each id with the hits for that entry, which is not among them. */
  public void runLike(List<String> ids, BiConsumer<String, List<Hit>> sink) throws IOException {
    for (String id : ids) {
      sink.accept(id, settings.answer(new Query(id, new float[0], null, id), store));
    }
  }

  private int batchSize(int dimension) {
    Integer k = settings.k();
    int fitting = k == null ? 0 : Math.min(BATCH_HITS / k, BATCH_VALUES / Math.max(1, dimension));
    return Math.max(
        Math.min(fitting, MAX_BATCH), QUERIES_PER_THREAD * Math.min(threads, MAX_BATCH));
  }

  private void answer(List<Query> batch, BiConsumer<String, List<Hit>> sink) throws IOException {
    Double radius = settings.radius();
    List<List<Hit>> answers = search(batch);
    for (int i = 0; i < answers.size(); i++) {
      sink.accept(
          batch.get(i).name(),
          answers.get(i).stream()
              .takeWhile(hit -> radius == null || hit.distance() <= radius.floatValue())
              .toList());
    }
    batch.clear();
  }

  private List<List<Hit>> search(List<Query> batch) throws IOException {
    if (settings.isPlain()) {
      return store.searchAll(
          batch.stream().map(Query::vector).toArray(float[][]::new),
          Objects.requireNonNull(settings.k()),
          settings.accuracy(),
          settings.filter());
    }
    return ParallelList.of(
        batch.size(), 1, new Workers(threads), i -> settings.answer(batch.get(i), store));
  }
}
