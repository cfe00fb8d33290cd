package io.github.jlann.store.internal.read;

import io.github.jlann.store.Filter;
import io.github.jlann.store.internal.document.MetadataFields;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.lucene.util.BytesRef;

/** Counts the entries for each value of a metadata key. */
public final class ValueCounts {
  private static final class Tally {
    final Object value;
    long entries;

    Tally(Object value) {
      this.value = value;
    }
  }

  private ValueCounts() {}

  /** The most frequent comes first, and equally frequent ones in their own order. */
  public static Map<Object, Long> of(View view, String key, Filter filter) throws IOException {
    Map<BytesRef, Tally> tallies = new TreeMap<>();
    view.forEach(
        view.parts(Filter.and(filter, Filter.exists(key))),
        (part, row, stored) ->
            MetadataFields.distinctElementsOf(stored.payload().metadata().get(key))
                .forEach(
                    (name, value) ->
                        tallies.computeIfAbsent(name, absent -> new Tally(value)).entries++));
    Map<Object, Long> counts = new LinkedHashMap<>();
    tallies.values().stream()
        .sorted(Comparator.comparingLong(tally -> -tally.entries))
        .forEachOrdered(tally -> counts.put(tally.value, tally.entries));
    return Collections.unmodifiableMap(counts);
  }
}
