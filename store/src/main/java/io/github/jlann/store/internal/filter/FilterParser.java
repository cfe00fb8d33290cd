package io.github.jlann.store.internal.filter;

import io.github.jlann.store.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * A recursive-descent parser for {@link Filter#parse}. {@code not} binds tightest, then {@code
 * and}, then {@code or}.
 */
public final class FilterParser {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  private final FilterTokens tokens;
  private int depth;

  public FilterParser(String expression) {
    tokens = new FilterTokens(expression);
  }

  public Filter parse() {
    Filter filter = disjunction();
    tokens.expectEnd();
    return filter;
  }

  private Filter disjunction() {
    return Filter.or(separated(this::conjunction, "or", "||").toArray(Filter[]::new));
  }

  private Filter conjunction() {
    List<Filter> parts = separated(this::operand, "and", "&&");
    return parts.size() == 1 ? parts.getFirst() : Filter.and(parts.toArray(Filter[]::new));
  }

  private <T> List<T> separated(Supplier<T> item, String... separators) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (tokens.accept(separators));
    return items;
  }

  private Filter operand() {
    if (++depth > Condition.MAX_DEPTH) {
      throw tokens.expected("at most " + Condition.MAX_DEPTH + " levels");
    }
    Filter filter;
    if (tokens.accept("not", "!")) {
      filter = Filter.not(operand());
    } else if (tokens.accept("(")) {
      filter = disjunction();
      tokens.expect(")");
    } else {
      filter = comparison(tokens.word("a key"));
    }
    depth--;
    return filter;
  }

  private Filter comparison(FilterTokens.Word key) {
    if (tokens.accept("=", "==")) {
      return oneOf(key, List.of(value()));
    } else if (tokens.accept("!=", "<>")) {
      return Filter.not(oneOf(key, List.of(value())));
    } else if (tokens.accept("<")) {
      return Filter.lessThan(key.text(), typed(value()));
    } else if (tokens.accept("<=")) {
      return Filter.atMost(key.text(), typed(value()));
    } else if (tokens.accept(">")) {
      return Filter.greaterThan(key.text(), typed(value()));
    } else if (tokens.accept(">=")) {
      return Filter.atLeast(key.text(), typed(value()));
    } else if (tokens.accept("in")) {
      return oneOf(key, list());
    } else if (tokens.accept("contains")) {
      return Filter.contains(key.text(), value().text());
    } else if (tokens.accept("exists")) {
      return Filter.exists(key.text());
    } else if (tokens.accept("not")) {
      tokens.expect("in");
      return Filter.not(oneOf(key, list()));
    }
    throw tokens.expected("one of = != < <= > >= in contains exists");
  }

  private FilterTokens.Word value() {
    return tokens.word("a value");
  }

  private List<FilterTokens.Word> list() {
    boolean square = tokens.accept("[");
    if (!square) {
      tokens.expect("(");
    }
    List<FilterTokens.Word> values = separated(this::value, ",");
    tokens.expect(square ? "]" : ")");
    return values;
  }

  /**
   * A shell strips quotes, and a file may hold 7 as a string, so a bare value matches both ways.
   */
  private static Filter oneOf(FilterTokens.Word key, List<FilterTokens.Word> words) {
    List<String> texts = words.stream().map(FilterTokens.Word::text).toList();
    List<Object> values = new ArrayList<>(texts);
    words.forEach(word -> values.add(typed(word)));
    texts.stream().map(IsoTime::ofOperand).filter(Objects::nonNull).forEach(values::add);
    Filter filter = Filter.in(key.text(), values);
    return !key.quoted() && key.text().equals("id")
        ? Filter.or(filter, Filter.idIn(texts))
        : filter;
  }

  private static Object typed(FilterTokens.Word word) {
    String text = word.text();
    if (word.quoted()) {
      return text;
    }
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Boolean.parseBoolean(text);
    }
    if (!NUMBER.matcher(text).matches()) {
      return text;
    }
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      return Double.parseDouble(text);
    }
  }
}
