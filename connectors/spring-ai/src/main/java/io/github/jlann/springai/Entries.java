package io.github.jlann.springai;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import io.github.jlann.connector.internal.ReservedKeys;
import io.github.jlann.store.Entry;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Hit;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.ai.document.Document;

/**
 * Converts between Spring AI's documents and the store's entries. Strings, booleans, ints, longs,
 * floats and doubles are kept as they are. Any other value has these keys:
 *
 * <pre>
 * jlann:value:KEY   the value as {@link TypedJson}
 * another key       its {@link IndexedValue}, if filters can compare it
 * </pre>
 *
 * A list or set whose elements can all be compared has a list of them for each {@link
 * IndexedType#field}. The one under KEY is there even if empty, which shows that the elements are
 * indexed; release 1.0.0 wrote only the JSON.
 */
final class Entries {
  private static final String VALUE_PREFIX = valueKey("");

  private Entries() {}

  /** A document's checked id, text and metadata. */
  static Entry withoutVector(Document document) {
    try {
      Map<String, Object> stored = new HashMap<>();
      document
          .getMetadata()
          .forEach((key, value) -> put(ReservedKeys.checkUserKey(key), value, stored));
      return Entry.of(document.getId(), new float[0])
          .withMetadata(stored)
          .withText(Objects.requireNonNull(document.getText()));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "document '" + document.getId() + "': " + e.getMessage(), e);
    }
  }

  private static void put(String key, Object value, Map<String, Object> stored) {
    String noun = "the value for '" + key + "'";
    switch (value) {
      case null -> throw new IllegalArgumentException(noun + " is null");
      case Object plain
          when plain instanceof String
              || plain instanceof Boolean
              || IndexedValue.isStoredNumber(plain) ->
          stored.put(key, value);
      default -> {
        stored.put(valueKey(key), TypedJson.write(noun, value));
        if (value instanceof Collection<?> elements) {
          IndexedValue.ofElements(elements).ifPresent(forms -> putElements(key, forms, stored));
        } else {
          IndexedValue.of(value)
              .ifPresent(form -> stored.put(form.type().field(key), form.value()));
        }
      }
    }
  }

  private static void putElements(
      String key, List<IndexedValue> forms, Map<String, Object> stored) {
    stored.put(key, List.of());
    stored.putAll(
        forms.stream()
            .collect(
                groupingBy(
                    form -> form.type().field(key), mapping(IndexedValue::value, toList()))));
  }

  /** Passes the entries whose value for the key is stored, but not indexed. */
  static Filter onlyJson(String key) {
    Filter[] indexed =
        Arrays.stream(IndexedType.values())
            .map(type -> type.field(key))
            .distinct()
            .map(Filter::exists)
            .toArray(Filter[]::new);
    return Filter.and(Filter.exists(valueKey(key)), Filter.not(Filter.or(indexed)));
  }

  /** A copy of the metadata as it was given. */
  static Map<String, Object> metadataOf(Hit hit) {
    Map<String, Object> metadata = new HashMap<>();
    hit.metadata()
        .forEach(
            (key, value) -> {
              if (key.startsWith(VALUE_PREFIX)) {
                metadata.put(
                    key.substring(VALUE_PREFIX.length()), TypedJson.read(value.toString()));
              } else if (!key.startsWith(ReservedKeys.PREFIX)) {
                metadata.putIfAbsent(key, value);
              }
            });
    return metadata;
  }

  static String valueKey(String key) {
    return ReservedKeys.of("value", key);
  }
}
