package io.github.jlann.store.internal.filter;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A filter as its user stated it, for printing in the syntax of {@link FilterParser}. A {@link
 * Condition} has only the encoded values.
 */
public sealed interface FilterText {
  String print();

  /** A hash that is the same in every process, in which a set may have its values in any order. */
  default int fingerprint() {
    return switch (this) {
      case Comparison test ->
          Objects.hash(
              test.key(),
              test.operator(),
              test.values().stream().map(Comparison::printValue).sorted().toList());
      case Junction chain ->
          Objects.hash(
              chain.operator(),
              chain.operands().stream().map(FilterText::fingerprint).sorted().toList());
      case Negation not -> ~not.operand().fingerprint();
    };
  }

  /** The text as an operand of {@code and}, {@code or} or {@code not}. */
  default String printOperand() {
    return print();
  }

  /** A test of a metadata key against one value, a list of them, or none. */
  static FilterText of(String key, String operator, Collection<?> values) {
    return new Comparison(Comparison.printKey(key), operator, List.copyOf(values));
  }

  /** A test of the entry's id. */
  static FilterText idIn(Collection<String> ids) {
    return new Comparison("id", "in", List.copyOf(ids));
  }

  /** Joins operands with {@code and} or {@code or}. A chain of one operator stays flat. */
  static FilterText join(String operator, List<FilterText> operands) {
    List<FilterText> flat = new ArrayList<>();
    for (FilterText operand : operands) {
      if (operand instanceof Junction chain && chain.operator().equals(operator)) {
        flat.addAll(chain.operands());
      } else {
        flat.add(operand);
      }
    }
    return flat.size() == 1 ? flat.getFirst() : new Junction(operator, flat);
  }

  record Comparison(String key, String operator, List<?> values) implements FilterText {
    /** Without quotes, {@code id} and {@code not} would mean something else. */
    private static final Pattern BARE_KEY = Pattern.compile("(?!id$|(?i:not)$)[\\p{L}\\p{N}_.-]+");

    @Override
    public String print() {
      String list =
          values.stream().map(Comparison::printValue).distinct().collect(Collectors.joining(", "));
      if (!operator.equals("in")) {
        return (key + " " + operator + " " + list).stripTrailing();
      }
      return switch ((int) values.stream().distinct().count()) {
        case 0 -> "none";
        case 1 -> key + " = " + list;
        default -> key + " in (" + list + ")";
      };
    }

    private static String printKey(String key) {
      return BARE_KEY.matcher(key).matches() ? key : printValue(key);
    }

    private static String printValue(Object value) {
      return switch (value) {
        case String text -> "'" + text.replace("'", "''") + "'";
        // The parser would take the word Infinity for a string.
        case Number number when Double.isInfinite(number.doubleValue()) ->
            number.doubleValue() > 0 ? "1e999" : "-1e999";
        default -> value.toString();
      };
    }
  }

  record Junction(String operator, List<FilterText> operands) implements FilterText {
    @Override
    public String print() {
      if (operands.isEmpty()) {
        return operator.equals("and") ? "all" : "none";
      }
      return operands.stream()
          .map(FilterText::printOperand)
          .collect(Collectors.joining(" " + operator + " "));
    }

    @Override
    public String printOperand() {
      return operands.isEmpty() ? print() : "(" + print() + ")";
    }
  }

  record Negation(FilterText operand) implements FilterText {
    @Override
    public String print() {
      return "not " + operand.printOperand();
    }
  }
}
