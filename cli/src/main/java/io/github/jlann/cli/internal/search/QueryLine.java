package io.github.jlann.cli.internal.search;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.jlann.cli.internal.output.Json;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Names;
import io.github.jlann.datasets.internal.table.JsonRecord;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One line of JSON: a vector, or an object whose fields are named by their dotted paths. Whatever
 * is wrong with it gets an {@link IllegalArgumentException}.
 */
final class QueryLine {
  private final Map<String, Object> fields = new LinkedHashMap<>();

  QueryLine(String line) throws IOException {
    try (JsonParser json = JsonRecord.PARSERS.createParser(line)) {
      switch (Json.parse(json)) {
        case Map<?, ?> object -> addFields("", object);
        case List<?> vector -> fields.put("vector", vector);
        case null, default ->
            throw new IllegalArgumentException("a query must be a JSON object or array");
      }
    } catch (JsonProcessingException e) {
      // What follows in Jackson's messages is advice on its own settings.
      throw new IllegalArgumentException(
          "bad JSON: " + e.getOriginalMessage().split(" \\(start marker|: enable `|, from `", 2)[0],
          e);
    }
  }

  private void addFields(String prefix, Map<?, ?> object) {
    object.forEach(
        (name, value) -> {
          if (value instanceof Map<?, ?> inner) {
            addFields(prefix + name + ".", inner);
          } else if (value != null) {
            fields.put(prefix + name, value);
          }
        });
  }

  /** The id in the named field, or else in the first of those that a file's id is taken from. */
  @Nullable String id(@Nullable String field) {
    return (field == null ? Stream.of("custom_id", "_id", "id") : Stream.of(field))
        .map(this::text)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** A field as text, with the elements of a list on lines of their own. */
  @Nullable String text(String field) {
    return switch (fields.get(field)) {
      case null -> null;
      case List<?> items ->
          items.stream()
              .filter(Objects::nonNull)
              .map(String::valueOf)
              .collect(Collectors.joining("\n"));
      case Object value -> value.toString();
    };
  }

  @Nullable Integer count(String field) {
    return switch (fields.get(field)) {
      case null -> null;
      case Long count when count == count.intValue() -> count.intValue();
      default -> throw new IllegalArgumentException("'" + field + "' must be a whole number");
    };
  }

  /** The vector in the named field, or in the one that is named like a vector; empty if none is. */
  float[] vector(@Nullable String field) {
    String name = field == null ? vectorField() : field;
    Object value = fields.get(name);
    if (value == null) {
      return new float[0];
    }
    if (!(value instanceof List<?> items) || items.isEmpty()) {
      throw new IllegalArgumentException(Messages.quote(name) + " must be a list of numbers");
    }
    float[] vector = new float[items.size()];
    for (int i = 0; i < vector.length; i++) {
      if (!(items.get(i) instanceof Number number)) {
        throw new IllegalArgumentException("value " + (i + 1) + " of the vector is not a number");
      }
      vector[i] = number.floatValue();
    }
    return vector;
  }

  private String vectorField() {
    List<String> names =
        fields.keySet().stream()
            .filter(name -> Names.isVector(name) && fields.get(name) instanceof List)
            .toList();
    if (names.size() > 1 && !fields.containsKey("vector")) {
      throw new IllegalArgumentException(
          "several fields could be the vector; name one with --vector-column: "
              + Messages.quoted(names));
    }
    return names.size() == 1 ? names.getFirst() : "vector";
  }
}
