package io.github.jlann.springai;

import io.github.jlann.connector.internal.Verdict;
import io.github.jlann.store.Filter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Translates comparisons with one metadata key. As in Spring AI, a missing value is null, which is
 * less than every other. A list passes if any element does.
 */
final class Comparisons {
  private static final Filter NONE = Filter.or();

  private final String key;
  private final UnindexedValues unindexed;
  private final Filter present;

  /** Kept because a generated filter can compare one key thousands of times. */
  private final Map<Set<IndexedType>, Filter> mismatches = new HashMap<>();

  Comparisons(UnindexedValues unindexed) {
    this.unindexed = unindexed;
    key = unindexed.key();
    present = Filter.or(Filter.exists(key), Filter.exists(Entries.valueKey(key)));
  }

  Verdict isPresent() {
    return Verdict.of(present, key, NONE);
  }

  Verdict in(Collection<? extends @Nullable Object> values) {
    Map<IndexedType, NavigableSet<IndexedValue>> byType = new EnumMap<>(IndexedType.class);
    boolean hasNull = false;
    for (Object value : values) {
      if (value == null) {
        hasNull = true;
      } else {
        IndexedValue member = indexed(value);
        byType
            .computeIfAbsent(member.type(), absent -> new TreeSet<>(IndexedValue::compareWith))
            .add(member);
      }
    }
    List<Filter> tests = new ArrayList<>(List.of(hasNull ? Filter.not(present) : NONE));
    byType.forEach(
        (type, members) -> {
          tests.add(Filter.in(type.field(key), members.stream().map(IndexedValue::value).toList()));
          tests.add(unindexedListsWith(type, members::contains));
        });
    return Verdict.of(
        Filter.or(tests.toArray(Filter[]::new)),
        key,
        byType.isEmpty() ? NONE : mismatch(byType.keySet()));
  }

  Verdict above(@Nullable Object value, boolean inclusive) {
    return value == null
        ? Verdict.of(inclusive ? Filter.all() : present, key, NONE)
        : range(value, /* above= */ true, inclusive);
  }

  /** Not the negation of {@link #above}: a list can have elements on both sides, or on neither. */
  Verdict below(@Nullable Object value, boolean inclusive) {
    return value == null
        ? above(null, !inclusive).negate()
        : range(value, /* above= */ false, inclusive);
  }

  private Verdict range(Object value, boolean above, boolean inclusive) {
    if (value instanceof Enum<?>) {
      // Only its name is indexed, and the order of the names is not that of the constants.
      throw new IllegalArgumentException(
          "'" + key + "' cannot be ordered against an enum; list the constants with IN");
    }
    IndexedValue bound = indexed(value);
    IndexedType type = bound.type();
    IntPredicate inRange = order -> order == 0 ? inclusive : (order > 0) == above;
    Filter indexedTest =
        bound.value() instanceof Boolean edge
            ? Filter.in(
                key, Stream.of(false, true).filter(it -> inRange.test(it.compareTo(edge))).toList())
            : storeRange(type.field(key), bound.value(), above, inclusive);
    // NaN is above every number, as in Spring AI, and below every string and boolean.
    boolean nanPasses =
        above
            ? type == IndexedType.NUMBER
            : type == IndexedType.STRING || type == IndexedType.BOOLEAN;
    return Verdict.of(
        Filter.or(
            indexedTest,
            unindexedListsWith(type, element -> inRange.test(element.compareWith(bound))),
            above ? NONE : Filter.not(present),
            nanPasses ? unindexed.nanHolders() : NONE),
        key,
        Filter.or(mismatch(Set.of(type)), nanPasses ? unindexed.possibleNanHolders() : NONE));
  }

  private static Filter storeRange(String field, Object bound, boolean above, boolean inclusive) {
    if (above) {
      return inclusive ? Filter.atLeast(field, bound) : Filter.greaterThan(field, bound);
    }
    return inclusive ? Filter.atMost(field, bound) : Filter.lessThan(field, bound);
  }

  private IndexedValue indexed(Object value) {
    if (IndexedValue.isNaN(value)) {
      throw new IllegalArgumentException("'" + key + "' cannot be compared with NaN");
    }
    if (value instanceof Collection) {
      throw new IllegalArgumentException(
          "'" + key + "' cannot be compared with a list; use IN for any element, or AND for all");
    }
    return IndexedValue.of(value)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + key + "' cannot be compared with a " + value.getClass().getName()));
  }

  private Filter unindexedListsWith(IndexedType type, Predicate<IndexedValue> test) {
    return unindexed.holdersOf(
        list -> list.stream().anyMatch(element -> element.type() == type && test.test(element)));
  }

  /** Passes the entries that have a value, or elements, but none of these types. */
  private Filter mismatch(Set<IndexedType> types) {
    return mismatches.computeIfAbsent(EnumSet.copyOf(types), this::newMismatch);
  }

  /** The other types are asked for first: usually there are none, which ends the evaluation. */
  private Filter newMismatch(Set<IndexedType> types) {
    Set<IndexedType> others = EnumSet.complementOf(EnumSet.copyOf(types));
    return Filter.or(
        Filter.and(holders(others), Filter.not(holders(types))),
        Filter.and(Entries.onlyJson(key), Filter.not(unindexed.listHolders())),
        unindexed.holdersOf(
            list -> !list.isEmpty() && list.stream().allMatch(it -> others.contains(it.type()))));
  }

  private Filter holders(Set<IndexedType> types) {
    return Filter.or(types.stream().map(type -> type.holders(key)).toArray(Filter[]::new));
  }
}
