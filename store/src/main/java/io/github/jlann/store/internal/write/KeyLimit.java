package io.github.jlann.store.internal.write;

import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.document.Documents;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Limits a store's distinct metadata keys. Each is a field of Lucene's, which takes heap in every
 * flush, merge and reader. It is used under the writer's lock.
 */
final class KeyLimit {
  /** A store with this many still compacts in a heap of 128 MB. */
  static final int MAX_KEYS = 24_000;

  /** Lucene's writer remembers the name of every field until it closes. */
  static final int MAX_KEYS_OF_WRITER = 4 * MAX_KEYS;

  private final IOSupplier<Set<String>> stored;

  /** Every key of the store, and perhaps some that are gone or were refused. Read on first use. */
  private @Nullable Set<String> known;

  /** The keys that were new to the store when this writer took them, also those that are gone. */
  private final Set<String> introduced = new HashSet<>();

  /** The keys of the change that is being checked. */
  private Set<String> added = new HashSet<>();

  /** {@code stored} reads the keys that the store has now. */
  KeyLimit(IOSupplier<Set<String>> stored) {
    this.stored = stored;
  }

  void beginChange() {
    added = new HashSet<>();
  }

  /** Refuses an entry with one key too many. Keys that the store has are always welcome. */
  void admit(Entry entry) throws IOException {
    for (String key : entry.metadata().keySet()) {
      if (known == null || (known.size() >= MAX_KEYS && !known.contains(key))) {
        known = new HashSet<>(stored.get());
        known.addAll(added);
      }
      if (known.size() >= MAX_KEYS && !known.contains(key)) {
        throw new IllegalArgumentException(
            "a store can have at most "
                + MAX_KEYS
                + " distinct metadata keys, and "
                + Documents.quoted(key)
                + " would be one more (id "
                + Documents.quoted(entry.id())
                + "); put what varies into a value or a list, or compact the store to drop the"
                + " keys of deleted entries");
      }
      if (!known.contains(key)) {
        introduce(key, entry);
      }
      known.add(key);
      added.add(key);
    }
  }

  private void introduce(String key, Entry entry) {
    if (introduced.size() >= MAX_KEYS_OF_WRITER && !introduced.contains(key)) {
      throw new IllegalArgumentException(
          "a store can take at most "
              + MAX_KEYS_OF_WRITER
              + " new metadata keys while it stays open, and "
              + Documents.quoted(key)
              + " would be one more (id "
              + Documents.quoted(entry.id())
              + "); put what varies into a value or a list, or close the store and open it again");
    }
    introduced.add(key);
  }
}
