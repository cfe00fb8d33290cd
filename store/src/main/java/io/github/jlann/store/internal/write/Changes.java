package io.github.jlann.store.internal.write;

import io.github.jlann.store.Entry;
import io.github.jlann.store.EntrySource;
import io.github.jlann.store.Filter;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.read.Copies;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.lucene.util.IOFunction;

/**
 * The changes that users make to entries. Each comes down to one {@link Update} or one {@link
 * Load}, and so takes effect whole or not at all. The caller holds the writer's lock.
 */
public record Changes(StoreWriter store) {
  /** More entries than this are revised by a load, which does not hold them all on the heap. */
  private static final int MAX_REVISED_ON_HEAP = 1000;

  /** {@code numbered} is whether an error should give the entry's position. */
  public void upsert(List<Entry> entries, boolean numbered) throws IOException {
    store.apply(new Update(store, List.of(), entries, numbered));
  }

  public void delete(Collection<String> ids) throws IOException {
    if (!ids.isEmpty()) {
      store.apply(new Update(store, ids, List.of(), false));
    }
  }

  /** Returns the number of entries that passed the filter. */
  public long replaceMatching(Filter filter, List<Entry> entries) throws IOException {
    List<String> ids = store.read(view -> view.ids(filter));
    if (!ids.isEmpty() || !entries.isEmpty()) {
      store.apply(new Update(store, ids, entries, true));
    }
    return ids.size();
  }

  public long load(EntrySource source) throws IOException {
    return store.newLoad(store.rounder()).run(source, store.state());
  }

  /** Loads vectors that have been stored before, and so must not be rounded. */
  public long loadAsStored(EntrySource source) throws IOException {
    return loadAsStored(source, store.state());
  }

  private long loadAsStored(EntrySource source, StoreState start) throws IOException {
    return store.newLoad(store.afterRounding()).run(source, start);
  }

  /** Changes the metadata of the entries that are chosen, and returns their number. */
  public long patch(IOFunction<View, List<View.Part>> chosen, MetadataPatch patch)
      throws IOException {
    return store.read(
        view -> {
          List<View.Part> parts = chosen.apply(view);
          Copies.verify(parts);
          EntrySource revised = new RevisedEntries(parts, patch::applyTo);
          if (View.count(parts) > MAX_REVISED_ON_HEAP) {
            loadAsStored(revised);
          } else {
            upsertAll(revised);
          }
          return View.count(parts);
        });
  }

  private void upsertAll(EntrySource source) throws IOException {
    List<Entry> entries = new ArrayList<>();
    for (Entry entry = source.next(); entry != null; entry = source.next()) {
      entries.add(entry);
    }
    if (!entries.isEmpty()) {
      upsert(entries, false);
    }
  }

  /** Indexes the texts again, unless they are up to date. */
  public void indexTexts() throws IOException {
    StoreState before = store.state();
    StoreState indexed = before.withAnalyzer(store.analyzers().forUpgradeOf(before.analyzer()));
    if (!indexed.equals(before)) {
      store.flush();
      if (store.read(view -> loadAsStored(entriesWithText(view), indexed)) == 0) {
        store.change(() -> indexed);
      }
    }
  }

  private static EntrySource entriesWithText(View view) throws IOException {
    view.verify();
    return new RevisedEntries(
        view.parts(Filter.all()), payload -> payload.text() == null ? null : payload);
  }

  /** Records the name of the model that makes the vectors, if the store has none yet. */
  public void nameModel(String name) throws IOException {
    if (store.state().model().isEmpty()) {
      store.change(() -> store.state().withModel(name));
    }
  }

  /** Marks a store of an older format as current, which any change also does. */
  public void upgradeFormat() throws IOException {
    if (!store.state().isCurrent()) {
      store.change(store::state);
    }
  }
}
