package io.github.jlann.store.internal.read;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.pairs.PairRequest;
import io.github.jlann.query.internal.pairs.PairSearch;
import io.github.jlann.query.internal.pairs.PairSink;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.store.EntryPairs;
import io.github.jlann.store.Filter;
import io.github.jlann.store.internal.codec.io.StoredNames;
import io.github.jlann.store.internal.folder.StoreState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One search for pairs among the entries of a view, or of two. The documents of the second view
 * then follow those of the first.
 */
public final class ViewPairs {
  /** An entry that is in many pairs has its id read once, if it keeps its place among so many. */
  private static final int CACHED_IDS = 1 << 16;

  private final View view;
  private final @Nullable View other;
  private final PairRequest request;
  private final Workers workers;
  private final List<Leaf> leaves = new ArrayList<>();
  private final int otherBase;
  private final int[] cachedDocs = new int[CACHED_IDS];
  private final String[] cachedIds = new String[CACHED_IDS];

  public ViewPairs(
      View view, @Nullable View other, Filter filter, PairRequest request, Workers workers)
      throws IOException {
    this.view = view;
    this.other = other;
    this.request = request.withSeed(view.state().options().seed());
    this.workers = workers;
    Arrays.fill(cachedDocs, -1);
    leaves.addAll(ViewSearch.leavesOf(view.parts(filter)));
    otherBase = leaves.stream().mapToInt(leaf -> leaf.base() + leaf.rowCount()).max().orElse(0);
    if (other != null) {
      checkAlike(view.state(), other.state());
      for (View.Part part : other.parts(filter)) {
        long base = (long) otherBase + part.leaf().base();
        if (base + part.leaf().rowCount() > Integer.MAX_VALUE) {
          throw new IllegalArgumentException("the two stores have over 2^31 - 1 rows together");
        }
        leaves.add(part.segment().leaf(part.rows(), (int) base));
      }
    }
  }

  private static void checkAlike(StoreState one, StoreState other) {
    if (one.geometry() != other.geometry()) {
      throw unlike("metrics", StoredNames.of(one.geometry()), StoredNames.of(other.geometry()));
    }
    if (one.dimension() != other.dimension() && one.dimension() > 0 && other.dimension() > 0) {
      throw unlike("dimensions", one.dimension(), other.dimension());
    }
    if (!one.model().equals(other.model()) && !one.model().isEmpty() && !other.model().isEmpty()) {
      throw unlike("models", one.model(), other.model());
    }
  }

  private static IllegalArgumentException unlike(String what, Object one, Object other) {
    return new IllegalArgumentException(
        "the stores have different " + what + ": " + one + " and " + other);
  }

  /** With two views, only the pairs that have an entry in each. */
  public void forEachPair(EntryPairs.Action action) {
    PairSink sink =
        (first, second, distance) -> {
          String firstId = idOf(first);
          String secondId = idOf(second);
          callBack(() -> action.accept(firstId, secondId, distance));
        };
    if (other == null) {
      PairSearch.forEachPair(guardedRequest(), leaves, workers, sink);
    } else {
      PairSearch.forEachPairAcross(guardedRequest(), leaves, otherBase, workers, sink);
    }
  }

  public void forEachMember(BiConsumer<String, String> action) {
    PairSearch.forEachMember(
        guardedRequest(),
        leaves,
        workers,
        (doc, firstDoc) -> {
          String id = idOf(doc);
          String firstId = idOf(firstDoc);
          callBack(() -> action.accept(id, firstId));
        });
  }

  private PairRequest guardedRequest() {
    return request.withProgress(share -> callBack(() -> request.progress().accept(share)));
  }

  /** A failure of the user's code has to get past the read of each view. */
  private void callBack(Runnable usersCode) {
    Damage.callBack(other == null ? usersCode : () -> Damage.callBack(usersCode));
  }

  private String idOf(int doc) {
    int slot = doc % CACHED_IDS;
    if (cachedDocs[slot] != doc) {
      try {
        cachedIds[slot] =
            other == null || doc < otherBase
                ? view.records(new int[] {doc})[0].id()
                : other.records(new int[] {doc - otherBase})[0].id();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      cachedDocs[slot] = doc;
    }
    return cachedIds[slot];
  }
}
