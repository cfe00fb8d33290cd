package io.github.jlann.store;

import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.MetadataFields;
import io.github.jlann.store.internal.document.Payload;
import io.github.jlann.store.internal.filter.Condition;
import io.github.jlann.store.internal.filter.FilterParser;
import io.github.jlann.store.internal.filter.FilterText;
import io.github.jlann.store.internal.filter.IsoTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A condition on an entry's metadata or id. Immutable.
 *
 * {@snippet :
 * Filter recent = Filter.and(Filter.equalTo("lang", "en"), Filter.atLeast("year", 2020));
 * Filter same = Filter.parse("lang = 'en' and year >= 2020");
 * }
 *
 * <p>Values have the types of {@link Entry#withMetadata}, other than lists. Numbers compare by
 * value whatever their type, a float counting as the decimal that it prints as, and strings by code
 * point. A comparison is false for an entry that lacks the key or holds another kind of value
 * there, so its negation is true. Conditions nest up to 200 deep; a chain of one operator counts as
 * one level.
 *
 * <p>A range compares by time if its bound is an {@link Instant}, a {@link java.time.LocalDate} or
 * an ISO 8601 string with a day. Values may be any of the three. A date stands for its first
 * instant, and a time without an offset is in UTC. If the answer depends on a value in another
 * spelling, the call that uses the filter throws an {@link IllegalArgumentException}.
 *
 * <p>Where an entry holds a list, a comparison passes if any element does, and its negation if none
 * does. Each comparison looks at the list anew: {@code tags = a and tags = b} asks for both tags,
 * and {@code [1, 9]} passes {@code n > 3 and n < 5}.
 */
public final class Filter {

  private static final Filter ALL =
      of(new Condition.All(List.of()), FilterText.join("and", List.of()));

  /** As text, such dates would be ordered by their month or day. */
  private static final Pattern YEAR_LAST =
      Pattern.compile("\\d\\d?([-/.])\\d\\d?\\1(19|20)\\d\\d([ T,].*)?");

  final Condition condition;

  /** The condition's ranges by date, which are checked against the spelling of their keys. */
  final Set<Condition.HasTimeBeyond> timeRanges;

  final FilterText text;
  private final int depth;

  /** Cached, because each search looks its filter up in a hash map. */
  private int hash;

  private Filter(
      Condition condition, FilterText text, int depth, Set<Condition.HasTimeBeyond> timeRanges) {
    if (depth > Condition.MAX_DEPTH) {
      throw new IllegalArgumentException(
          "a filter can be nested at most " + Condition.MAX_DEPTH + " deep");
    }
    this.condition = condition;
    this.text = text;
    this.depth = depth;
    this.timeRanges = timeRanges;
  }

  private static Filter of(Condition condition, FilterText text) {
    return new Filter(condition, text, 0, Set.of());
  }

  static Filter unprintable(Condition condition) {
    return of(condition, ALL.text);
  }

  /** Passes every entry. */
  public static Filter all() {
    return ALL;
  }

  /**
   * Reads the syntax of the command line: {@code = != < <= > >=}, {@code in (a, b)}, {@code
   * contains}, {@code exists}, {@code and}, {@code or}, {@code not} and parentheses. A value in
   * quotes is a string. One without also equals the number or boolean that it spells, and a date or
   * time in either form equals every spelling of it. The key {@code id} without quotes also tests
   * the entry's id for equality.
   *
   * @throws IllegalArgumentException naming the place of a syntax error
   */
  public static Filter parse(String expression) {
    return new FilterParser(expression).parse();
  }

  /** Passes the entries with these ids. */
  public static Filter idIn(Collection<String> ids) {
    return of(
        new Condition.HasValue(
            Documents.ID,
            ids.stream().map(id -> Documents.idTerm(id).bytes()).collect(Collectors.toSet())),
        FilterText.idIn(ids));
  }

  /** Passes entries that have any value for the key, even an empty list. */
  public static Filter exists(String key) {
    return of(
        new Condition.HasValue(MetadataFields.KEYS, Set.of(new BytesRef(key))),
        FilterText.of(key, "exists", List.of()));
  }

  /**
   * Passes entries that have this value. A date or time that is no string equals every spelling of
   * it.
   */
  public static Filter equalTo(String key, Object value) {
    return in(key, Collections.singleton(value));
  }

  /** Passes entries that have one of these values. */
  public static Filter in(String key, Collection<?> values) {
    Map<String, Set<BytesRef>> byField = new TreeMap<>();
    NavigableSet<Instant> times = new TreeSet<>();
    for (Object value : values) {
      String field = MetadataFields.fieldOf(key, Payload.checkOperand(key, value));
      Instant time = value instanceof String ? null : IsoTime.ofOperand(value);
      if (time != null) {
        times.add(time);
      } else {
        byField
            .computeIfAbsent(field, unused -> new HashSet<>())
            .add(MetadataFields.bytesOf(value));
      }
    }
    List<Condition> parts = new ArrayList<>();
    if (!times.isEmpty()) {
      parts.add(new Condition.HasTime(key, times));
    }
    byField.forEach((field, set) -> parts.add(new Condition.HasValue(field, set)));
    return of(new Condition.Any(parts), FilterText.of(key, "in", values));
  }

  /** Passes entries above a number, a time, or a string of up to 1,024 bytes. */
  public static Filter greaterThan(String key, Object bound) {
    return range(key, bound, true, false);
  }

  /** Passes entries at or above a number, a time, or a string of up to 1,024 bytes. */
  public static Filter atLeast(String key, Object bound) {
    return range(key, bound, true, true);
  }

  /** Passes entries below a number, a time, or a string of up to 1,024 bytes. */
  public static Filter lessThan(String key, Object bound) {
    return range(key, bound, false, false);
  }

  /** Passes entries at or below a number, a time, or a string of up to 1,024 bytes. */
  public static Filter atMost(String key, Object bound) {
    return range(key, bound, false, true);
  }

  private static Filter range(String key, Object bound, boolean above, boolean inclusive) {
    String field = MetadataFields.fieldOf(key, Payload.checkOperand(key, bound));
    FilterText text =
        FilterText.of(key, (above ? ">" : "<") + (inclusive ? "=" : ""), List.of(bound));
    Instant time = IsoTime.ofOperand(bound);
    if (time != null) {
      Condition.HasTimeBeyond range = new Condition.HasTimeBeyond(key, time, above, inclusive);
      return new Filter(range, text, 0, Set.of(range));
    }
    if (bound instanceof String string) {
      if (YEAR_LAST.matcher(string).matches()) {
        throw new IllegalArgumentException(
            "'"
                + key
                + "' cannot be ordered against "
                + Documents.quoted(string)
                + "; write dates in ISO 8601, such as 2024-05-01");
      }
      Documents.checkName("a bound", string, MetadataFields.MAX_PREFIX);
      // The smallest string above s is s followed by U+0000.
      BytesRef edge = new BytesRef(above == inclusive ? string : string + '\0');
      return of(
          above
              ? new Condition.HasTermIn(field, edge, null)
              : new Condition.HasTermIn(field, new BytesRef(), edge),
          text);
    }
    if (!(bound instanceof Number number) || Double.isNaN(number.doubleValue())) {
      throw new IllegalArgumentException("'" + key + "' cannot be ordered against " + bound);
    }
    byte[] edge = MetadataFields.pointOf(number, inclusive ? 0 : above ? 1 : -1);
    byte[] lowest = above ? edge : MetadataFields.pointOf(Double.NEGATIVE_INFINITY, 0);
    byte[] highest = above ? MetadataFields.pointOf(Double.POSITIVE_INFINITY, 0) : edge;
    return of(new Condition.HasPointIn(field, new BytesRef(lowest), new BytesRef(highest)), text);
  }

  /**
   * Passes entries whose string holds this part. It reads every entry that has the key. To find a
   * whole element of a list, use {@link #equalTo}.
   */
  public static Filter contains(String key, String part) {
    return of(
        new Condition.Contains(
            Objects.requireNonNull(key, "key"), Objects.requireNonNull(part, "part")),
        FilterText.of(key, "contains", List.of(part)));
  }

  /** Passes what all of these pass. */
  public static Filter and(Filter... filters) {
    return join(
        filters,
        "and",
        Condition.All::new,
        condition -> condition instanceof Condition.All all ? all.parts() : null);
  }

  /** Passes what any of these passes. */
  public static Filter or(Filter... filters) {
    return join(
        filters,
        "or",
        Condition.Any::new,
        condition -> condition instanceof Condition.Any any ? any.parts() : null);
  }

  private static Filter join(
      Filter[] filters,
      String keyword,
      Function<List<Condition>, Condition> operator,
      Function<Condition, @Nullable List<Condition>> operands) {
    List<Condition> parts = new ArrayList<>();
    int depth = 0;
    Set<Condition.HasTimeBeyond> timeRanges = new HashSet<>();
    for (Filter filter : filters) {
      List<Condition> chained = operands.apply(filter.condition);
      timeRanges.addAll(filter.timeRanges);
      parts.addAll(chained == null ? List.of(filter.condition) : chained);
      depth = Math.max(depth, filter.depth + (chained == null ? 1 : 0));
    }
    return new Filter(
        operator.apply(parts),
        FilterText.join(keyword, Arrays.stream(filters).map(filter -> filter.text).toList()),
        depth,
        Set.copyOf(timeRanges));
  }

  /** Passes what the filter does not. */
  public static Filter not(Filter filter) {
    return new Filter(
        new Condition.Not(filter.condition),
        new FilterText.Negation(filter.text),
        filter.depth + 1,
        filter.timeRanges);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof Filter that && condition.equals(that.condition));
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = condition.hashCode();
    }
    return hash;
  }

  /**
   * The filter in the syntax of {@link #parse}. Parsed again it may pass more, since there {@code =
   * 7} also matches the string, and {@code id} a metadata key. The syntax has no form for a filter
   * without conditions, which prints as {@code all} or {@code none}.
   */
  @Override
  public String toString() {
    return text.print();
  }
}
