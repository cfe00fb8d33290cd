package io.github.jlann.cli.internal.export;

import io.github.jlann.datasets.internal.io.Names;
import io.github.jlann.store.Entry;
import java.time.temporal.Temporal;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** A first pass over the entries, since a file names its columns before its first row. */
final class Survey implements Consumer<Entry> {
  private static final Pattern NUMBER = Pattern.compile("0|[1-9]\\d{0,17}");

  /** From this length on, the readers may take a list of numbers for a further vector. */
  private static final int VECTOR_LENGTH = 32;

  /** What the values of one metadata key are like. */
  static final class Values {
    private final Set<ValueType> fitting = EnumSet.allOf(ValueType.class);
    private boolean hasLists;
    private boolean hasScalars;
    private boolean hasTimes;
    private boolean hasNonFinite;
    private boolean resemblesVectors;

    private void add(String key, Object value) {
      if (value instanceof List<?> items) {
        resemblesVectors |=
            (!hasLists && Names.isVector(key))
                || (items.size() >= VECTOR_LENGTH && items.getFirst() instanceof Number);
        hasLists = true;
        items.forEach(this::addScalar);
      } else {
        hasScalars = true;
        addScalar(value);
      }
    }

    private void addScalar(Object value) {
      fitting.removeIf(type -> !type.fits(value));
      hasTimes |= value instanceof Temporal;
      hasNonFinite |= value instanceof Number number && !Double.isFinite(number.doubleValue());
    }

    ValueType type() {
      return hasLists && hasScalars ? ValueType.JSON : fitting.iterator().next();
    }

    /** Whether a column of this key is one of lists. In JSON, a list is a single value. */
    boolean isList() {
      return hasLists && type() != ValueType.JSON;
    }

    boolean hasTimes() {
      return hasTimes;
    }

    boolean hasNonFinite() {
      return hasNonFinite;
    }

    boolean resemblesVectors() {
      return resemblesVectors;
    }
  }

  private final Map<String, Values> keys = new LinkedHashMap<>();
  private long size;
  private boolean hasTexts;
  private long greatestId = -1;
  private boolean idsRise = true;

  @Override
  public void accept(Entry entry) {
    entry
        .metadata()
        .forEach((key, value) -> keys.computeIfAbsent(key, unused -> new Values()).add(key, value));
    hasTexts |= entry.text().isPresent();
    long id = NUMBER.matcher(entry.id()).matches() ? Long.parseLong(entry.id()) : Long.MAX_VALUE;
    idsRise &= id > greatestId;
    greatestId = Math.max(greatestId, id);
    size++;
  }

  /** The metadata keys, in the order of their first use. */
  Map<String, Values> keys() {
    return keys;
  }

  List<String> keysWhere(Predicate<Values> test) {
    return keys.entrySet().stream()
        .filter(key -> test.test(key.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  long size() {
    return size;
  }

  boolean hasTexts() {
    return hasTexts;
  }

  /** Whether the ids, which are distinct, are all the numbers from 0 on. */
  boolean idsAreRowNumbers() {
    return greatestId == size - 1;
  }

  /** Whether such ids came in their order. */
  boolean idsRise() {
    return idsRise;
  }
}
