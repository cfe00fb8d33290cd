package io.github.jlann.store;

import io.github.jlann.query.Neighbors;
import io.github.jlann.query.internal.state.SearchStats;
import io.github.jlann.store.internal.search.RequestSearch;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The hits of a {@link Search}, and what they have cost. The counts are those of {@link Neighbors},
 * summed over the segments; they leave out the keywords and the audit.
 */
public final class SearchResult {
  private final List<Hit> hits;
  private final SearchStats stats;
  private final @Nullable Supplier<String> nextCursor;

  SearchResult(RequestSearch.Result result) {
    hits = result.hits();
    stats = result.stats();
    nextCursor = result.nextCursor();
  }

  /** The hits, best first. The list is unmodifiable. */
  public List<Hit> hits() {
    return hits;
  }

  /**
   * What {@link Search#withCursor} needs for the next page, as text that is safe in a URL. There is
   * one whenever this page is full or has timed out, so the last page may be empty.
   */
  public Optional<String> nextCursor() {
    return Optional.ofNullable(nextCursor).map(Supplier::get);
  }

  /** Whether the search's {@linkplain Search#withTimeout timeout} has cut it short. */
  public boolean timedOut() {
    return stats.stopped();
  }

  /** The cells whose codes the search scanned. */
  public int cellsVisited() {
    return stats.cellsVisited();
  }

  /** The codes that it scanned. */
  public long codesScanned() {
    return stats.codesScanned();
  }

  /** The stored vectors that it compared with the query. */
  public long rowsReranked() {
    return stats.rowsReranked();
  }

  @Override
  public String toString() {
    return hits + (timedOut() ? " before the timeout" : "");
  }
}
