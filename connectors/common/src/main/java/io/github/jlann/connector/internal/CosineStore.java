package io.github.jlann.connector.internal;

import io.github.jlann.query.Metric;
import io.github.jlann.store.Hit;
import io.github.jlann.store.Search;
import io.github.jlann.store.VectorStore;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The {@link VectorStore} behind a connector. The frameworks score by cosine, have no commit call
 * and declare no checked exceptions, so this class checks the metric, commits every change and
 * throws {@link UncheckedIOException}.
 */
public final class CosineStore implements AutoCloseable {
  private final VectorStore store;
  private final boolean ownsStore;

  private CosineStore(VectorStore store, boolean ownsStore) {
    this.store = store;
    this.ownsStore = ownsStore;
  }

  /**
   * Opens or creates a store in the folder, or else borrows the caller's store. For hybrid searches
   * it upgrades a folder of release 1.0.0, and refuses a store that still cannot answer keywords.
   *
   * @throws IllegalStateException unless exactly one of the two is given
   * @throws IllegalArgumentException if the store's metric is not cosine
   */
  public static CosineStore open(
      @Nullable Path folder, @Nullable VectorStore borrowed, SearchSettings settings) {
    CosineStore opened = open(folder, borrowed);
    try {
      if (settings.hybrid()) {
        opened.prepareKeywords();
      }
      return opened;
    } catch (RuntimeException e) {
      try (opened) {
        throw e;
      }
    }
  }

  private static CosineStore open(@Nullable Path folder, @Nullable VectorStore borrowed) {
    try {
      if (folder != null && borrowed == null) {
        return new CosineStore(VectorStore.builder().metric(Metric.COSINE).open(folder), true);
      }
      if (folder != null || borrowed == null) {
        throw new IllegalStateException("set either a folder or a store");
      }
      Metric metric = borrowed.info().metric();
      if (metric != Metric.COSINE) {
        throw new IllegalArgumentException("the store has the metric " + metric + ", not cosine");
      }
      return new CosineStore(borrowed, false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void prepareKeywords() {
    try {
      if (ownsStore && store.info().analyzer().isEmpty()) {
        commit(VectorStore::indexTexts);
      }
      store.search(Search.keywords("", 1)); // It throws what the first real search would.
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The cosine of a hit with its query. It is decimal because users' thresholds are: in binary, a
   * distance of 0.4f would just miss a threshold of 0.6.
   */
  public static BigDecimal cosineOf(Hit hit) {
    return BigDecimal.ONE.subtract(new BigDecimal(Float.toString(hit.distance())));
  }

  /** The store itself, for reading. */
  public VectorStore store() {
    return store;
  }

  /**
   * Applies a change, which is on disk when this returns. Calls take turns, so that none commits
   * the change of another that has failed.
   */
  public synchronized void commit(Change change) {
    try {
      change.applyTo(store);
      commitOrRollBack();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A call that throws must not take effect with a later commit. But a borrowed store may hold its
   * owner's changes too, so there the owner decides.
   */
  private void commitOrRollBack() throws IOException {
    try {
      store.commit();
    } catch (IOException e) {
      try (Closeable rollback = ownsStore ? store::rollback : null) {
        throw e;
      }
    }
  }

  /** Closes the store, unless it is borrowed. */
  @Override
  public void close() {
    try {
      if (ownsStore) {
        store.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Upserts or deletes that belong in one commit. */
  @FunctionalInterface
  public interface Change {
    void applyTo(VectorStore store) throws IOException;
  }
}
