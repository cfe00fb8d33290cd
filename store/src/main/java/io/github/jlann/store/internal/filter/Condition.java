package io.github.jlann.store.internal.filter;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.store.internal.document.MetadataFields;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** A filter as a tree of tests on the indexed fields of entries. */
public sealed interface Condition {
  /** The deepest nesting, which bounds the recursion of parsing and evaluation. */
  int MAX_DEPTH = 200;

  /** Sets the bits of a leaf's matching rows, deleted or not. */
  void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException;

  default FixedBitSet matches(IndexedRows leaf) throws IOException {
    FixedBitSet matches = new FixedBitSet(leaf.rowCount());
    addMatches(leaf, matches);
    return matches;
  }

  record All(List<Condition> parts) implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      FixedBitSet common = new FixedBitSet(leaf.rowCount());
      common.set(0, common.length());
      for (Condition part : parts) {
        common.and(part.matches(leaf));
        if (common.scanIsEmpty()) {
          return;
        }
      }
      matches.or(common);
    }
  }

  record Any(List<Condition> parts) implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      for (Condition part : parts) {
        part.addMatches(leaf, matches);
      }
    }
  }

  record Not(Condition part) implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      FixedBitSet others = part.matches(leaf);
      others.flip(0, others.length());
      matches.or(others);
    }
  }

  /** Any of some terms, or of some points in a numeric field. */
  record HasValue(String field, Set<BytesRef> values) implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      leaf.find(field, values, matches::or);
    }
  }

  /** Terms from {@code lowest} on, and below {@code end} if there is one. */
  record HasTermIn(String field, BytesRef lowest, @Nullable BytesRef end) implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      leaf.findTermsIn(field, lowest, end, any -> true, matches::or);
    }
  }

  /** Points from {@code lowest} to {@code highest}, both included. */
  record HasPointIn(String field, BytesRef lowest, BytesRef highest) implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      leaf.findPointsIn(field, lowest, highest, matches::or);
    }
  }

  /** Times after a bound, or before it. */
  record HasTimeBeyond(String key, Instant bound, boolean after, boolean inclusive)
      implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      Instant from = after ? bound : Instant.MIN;
      TimeTerms.find(leaf, key, from, after ? Instant.MAX : bound, this::passes, matches::or);
    }

    /** Whether the bound begins a day, so that a value's day decides on which side it lies. */
    public boolean isByDay() {
      return bound.equals(bound.truncatedTo(ChronoUnit.DAYS));
    }

    private boolean passes(BytesRef term) {
      Instant time = IsoTime.parse(term);
      if (time != null) {
        return time.equals(bound) ? inclusive : time.isAfter(bound) == after;
      }
      // As in the order of text, a name comes after the date that it begins with.
      Instant day = isByDay() ? IsoTime.dayOfName(term) : null;
      return day != null && day.isBefore(bound) != after;
    }
  }

  /** Any of some times, in any spelling that names a day. */
  record HasTime(String key, NavigableSet<Instant> times) implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      TimeTerms.find(leaf, key, times.first(), times.last(), this::passes, matches::or);
    }

    private boolean passes(BytesRef term) {
      Instant time = term.length < IsoTime.SHORTEST_DATE ? null : IsoTime.parse(term);
      return time != null && times.contains(time);
    }
  }

  /**
   * See {@link TimeTerms#isMisspelt}. A range by day can also place a name that begins with one.
   */
  record HasMisspeltTime(String key, boolean byDay) implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      leaf.findTermsIn(
          MetadataFields.stringsOf(key),
          new BytesRef(),
          null,
          term -> TimeTerms.isMisspelt(term) && !(byDay && IsoTime.dayOfName(term) != null),
          matches::or);
    }
  }

  record Contains(String key, String part) implements Condition {
    @Override
    public void addMatches(IndexedRows leaf, FixedBitSet matches) throws IOException {
      leaf.find(
          MetadataFields.KEYS,
          Set.of(new BytesRef(key)),
          rows -> {
            IndexedRows.Records records = leaf.records();
            for (int row = rows.nextDoc(); row != NO_MORE_DOCS; row = rows.nextDoc()) {
              Object value = records.read(row).payload().metadata().get(key);
              if (value != null && holdsPart(value)) {
                matches.set(row);
              }
            }
          });
    }

    private boolean holdsPart(Object value) {
      for (Object element : MetadataFields.elementsOf(value)) {
        if (element instanceof String text && text.contains(part)) {
          return true;
        }
      }
      return false;
    }
  }
}
