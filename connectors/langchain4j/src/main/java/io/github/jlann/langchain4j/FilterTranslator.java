package io.github.jlann.langchain4j;

import dev.langchain4j.store.embedding.filter.comparison.ContainsString;
import dev.langchain4j.store.embedding.filter.comparison.IsEqualTo;
import dev.langchain4j.store.embedding.filter.comparison.IsGreaterThan;
import dev.langchain4j.store.embedding.filter.comparison.IsGreaterThanOrEqualTo;
import dev.langchain4j.store.embedding.filter.comparison.IsIn;
import dev.langchain4j.store.embedding.filter.comparison.IsLessThan;
import dev.langchain4j.store.embedding.filter.comparison.IsLessThanOrEqualTo;
import dev.langchain4j.store.embedding.filter.comparison.IsNotEqualTo;
import dev.langchain4j.store.embedding.filter.comparison.IsNotIn;
import dev.langchain4j.store.embedding.filter.logical.And;
import dev.langchain4j.store.embedding.filter.logical.Not;
import dev.langchain4j.store.embedding.filter.logical.Or;
import io.github.jlann.connector.internal.ReservedKeys;
import io.github.jlann.connector.internal.Verdict;
import io.github.jlann.store.Filter;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;

/** Gives LangChain4j's filters the meaning that their own {@code test} methods have. */
final class FilterTranslator {
  private static final Set<Class<?>> STORED_NUMBERS =
      Set.of(Integer.class, Long.class, Float.class, Double.class);

  private FilterTranslator() {}

  /**
   * The store's form of a filter.
   *
   * @throws IllegalArgumentException if its answer for an entry of this store depends on comparing
   *     different types
   */
  static Filter translate(dev.langchain4j.store.embedding.filter.Filter filter, VectorStore store)
      throws IOException {
    return Filter.and(verdictOf(filter).decide(store), Filter.not(Filter.exists(Entries.BARE)));
  }

  private static Verdict verdictOf(Object filter) {
    return switch (filter) {
      case And and -> Verdict.all(chain(and));
      case Or or -> Verdict.any(chain(or));
      case Not not -> verdictOf(not.expression()).negate();
      case IsEqualTo is -> in(is.key(), List.of(is.comparisonValue()));
      case IsNotEqualTo is -> in(is.key(), List.of(is.comparisonValue())).negate();
      case IsIn is -> in(is.key(), inEitherCase(is.comparisonValues()));
      case IsNotIn is -> in(is.key(), inEitherCase(is.comparisonValues())).negate();
      case IsGreaterThan is -> range(is.key(), is.comparisonValue(), Filter::greaterThan);
      case IsGreaterThanOrEqualTo is -> range(is.key(), is.comparisonValue(), Filter::atLeast);
      case IsLessThan is -> range(is.key(), is.comparisonValue(), Filter::lessThan);
      case IsLessThanOrEqualTo is -> range(is.key(), is.comparisonValue(), Filter::atMost);
      case ContainsString is -> range(is.key(), is.comparisonValue(), FilterTranslator::contains);
      default ->
          throw new UnsupportedOperationException(
              "Unsupported filter type: " + filter.getClass().getName());
    };
  }

  /** Flattens nested ANDs, or nested ORs. A generated filter can be too deep for recursion. */
  private static List<Verdict> chain(Object first) {
    List<Verdict> operands = new ArrayList<>();
    Deque<Object> pending = new ArrayDeque<>(List.of(first));
    while (!pending.isEmpty()) {
      switch (pending.remove()) {
        case And and when first instanceof And -> pending.addAll(List.of(and.left(), and.right()));
        case Or or when first instanceof Or -> pending.addAll(List.of(or.left(), or.right()));
        case Object operand -> operands.add(verdictOf(operand));
      }
    }
    return operands;
  }

  private static Verdict in(String key, Collection<?> values) {
    List<Object> stored = values.stream().map(value -> storedForm(key, value)).toList();
    return Verdict.of(Filter.in(key, stored), key, otherTypes(key, stored));
  }

  private static Verdict range(String key, Object bound, BiFunction<String, Object, Filter> test) {
    if (bound instanceof UUID uuid) {
      String order = Entries.uuidKey(ReservedKeys.checkUserKey(key));
      return Verdict.of(
          test.apply(order, ReservedKeys.sortable(uuid)),
          key,
          Filter.and(Filter.exists(key), Filter.not(Filter.exists(order))));
    }
    Object stored = storedForm(key, bound);
    return Verdict.of(test.apply(key, stored), key, otherTypes(key, List.of(stored)));
  }

  private static Filter contains(String key, Object part) {
    return Filter.contains(key, part.toString());
  }

  /** LangChain4j's IsIn parses a stored string as a UUID, so it must also match in upper case. */
  private static List<Object> inEitherCase(Collection<?> values) {
    List<Object> spellings = new ArrayList<>(values);
    for (Object value : values) {
      if (value instanceof UUID) {
        spellings.add(value.toString().toUpperCase(Locale.ROOT));
      }
    }
    return spellings;
  }

  /** Passes the entries whose value, or every element of it, has a type that no value here has. */
  private static Filter otherTypes(String key, List<Object> values) {
    List<Filter> same = new ArrayList<>();
    List<Filter> others = new ArrayList<>(List.of(Filter.in(key, List.of(true, false))));
    (values.stream().anyMatch(String.class::isInstance) ? same : others)
        .add(Filter.atLeast(key, ""));
    (values.stream().anyMatch(Number.class::isInstance) ? same : others)
        .add(Filter.atLeast(key, Double.NEGATIVE_INFINITY));
    return Filter.and(
        Filter.or(others.toArray(Filter[]::new)),
        Filter.not(Filter.or(same.toArray(Filter[]::new))));
  }

  private static Object storedForm(String key, Object value) {
    String noun = "the value to compare '" + ReservedKeys.checkUserKey(key) + "' with";
    return switch (value) {
      case String text -> text;
      case UUID uuid -> uuid.toString();
      case Number number when STORED_NUMBERS.contains(number.getClass()) -> number;
      case Byte number -> narrow(noun, BigDecimal.valueOf(number));
      case Short number -> narrow(noun, BigDecimal.valueOf(number));
      case BigInteger number -> narrow(noun, new BigDecimal(number));
      case BigDecimal number -> narrow(noun, number);
      default ->
          throw new IllegalArgumentException(
              noun + " is a " + value.getClass().getName() + ", which metadata cannot hold");
    };
  }

  private static Object narrow(String noun, BigDecimal number) {
    double nearest = number.doubleValue();
    if (Math.abs(nearest) <= 0x1p63
        && BigDecimal.valueOf(number.longValue()).compareTo(number) == 0) {
      return number.longValue();
    }
    if (Double.isFinite(nearest) && BigDecimal.valueOf(nearest).compareTo(number) == 0) {
      return nearest;
    }
    throw new IllegalArgumentException(noun + " fits neither a long nor a double: " + number);
  }
}
