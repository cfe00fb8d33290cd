package io.github.jlann.store.internal.read;

import io.github.jlann.store.Filter;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.MetadataFields;
import io.github.jlann.store.internal.filter.Condition;
import io.github.jlann.store.internal.filter.TimeTerms;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.BytesRef;

/**
 * Refuses a range by date whose answer depends on a value in another spelling, such as 05/01/2024.
 * Entries that the rest of the filter decides anyway, such as another tenant's, do not matter.
 */
final class DateSpellings {
  private final View view;

  /** For each range that meets any, what finds the entries whose value it cannot place. */
  private final Map<Condition.HasTimeBeyond, Condition> unreadable = new HashMap<>();

  private DateSpellings(View view) {
    this.view = view;
  }

  static void check(View view, Filter filter) throws IOException {
    DateSpellings spellings = new DateSpellings(view);
    for (Condition.HasTimeBeyond range : StoreAccess.get().timeRanges(filter)) {
      spellings.survey(range);
    }
    if (!spellings.unreadable.isEmpty()) {
      spellings.refuseIfUndecided(StoreAccess.get().condition(filter));
    }
  }

  /** Numbers beside strings are another kind of value. Alone, they are the key's spelling. */
  private void survey(Condition.HasTimeBeyond range) throws IOException {
    String key = range.key();
    Condition misspelt = new Condition.HasMisspeltTime(key, range.isByDay());
    Condition numbers = StoreAccess.get().condition(Filter.atMost(key, Double.POSITIVE_INFINITY));
    Condition strings = StoreAccess.get().condition(Filter.atLeast(key, ""));
    if (!passing(misspelt).isEmpty()) {
      unreadable.put(range, misspelt);
    } else if (!passing(numbers).isEmpty() && passing(strings).isEmpty()) {
      unreadable.put(range, numbers);
    }
  }

  private void refuseIfUndecided(Condition condition) throws IOException {
    Condition possibly = assuming(true, condition);
    Condition inDoubt = new Condition.Not(assuming(false, condition));
    for (Map.Entry<Condition.HasTimeBeyond, Condition> range : unreadable.entrySet()) {
      for (View.Part part :
          passing(new Condition.All(List.of(range.getValue(), possibly, inDoubt)))) {
        throw refusal(range.getKey().key(), part.leaf().records().read(part.rows().next(0)));
      }
    }
  }

  /** The condition with each unreadable value counted in favour of passing, or against it. */
  private Condition assuming(boolean passes, Condition condition) {
    return switch (condition) {
      case Condition.All all -> new Condition.All(assuming(passes, all.parts()));
      case Condition.Any any -> new Condition.Any(assuming(passes, any.parts()));
      case Condition.Not not -> new Condition.Not(assuming(!passes, not.part()));
      case Condition.HasTimeBeyond range when passes && unreadable.containsKey(range) ->
          new Condition.Any(List.of(range, unreadable.get(range)));
      default -> condition;
    };
  }

  private List<Condition> assuming(boolean passes, List<Condition> parts) {
    return parts.stream().map(part -> assuming(passes, part)).toList();
  }

  private List<View.Part> passing(Condition condition) throws IOException {
    return view.parts(StoreAccess.get().filter(condition));
  }

  private static IllegalArgumentException refusal(String key, Documents.Stored entry) {
    Object value = entry.payload().metadata().getOrDefault(key, "");
    String example =
        MetadataFields.elementsOf(value).stream()
            .map(Object::toString)
            .filter(text -> TimeTerms.isMisspelt(new BytesRef(text)))
            .findFirst()
            .orElse(value.toString());
    return new IllegalArgumentException(
        "the filter compares "
            + Documents.quoted(key)
            + " with a date, but the entry "
            + Documents.quoted(entry.id())
            + " spells it "
            + Documents.quoted(example)
            + "; store dates as ISO 8601 text, such as 2024-05-01 or 2024-05-01T10:30:00Z");
  }
}
