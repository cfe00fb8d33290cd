package io.github.jlann.springai;

import static java.util.Map.entry;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;

/**
 * JSON from which a value comes back equal, where plain JSON would turn a long into an int and a
 * date into a string. Reading makes only enums and the types that are listed here.
 *
 * <pre>
 * ["null"]
 * [CLASS, TEXT]            as in ["java.time.LocalDate", "2024-02-29"]
 * ["enum", CLASS, NAME]
 * ["list", value...]       and "set"
 * ["map", key, value...]
 * </pre>
 */
@SuppressWarnings("JavaUtilDate") // Documents hold it.
final class TypedJson {
  private static final int MAX_DEPTH = 32;
  private static final JsonMapper JSON = new JsonMapper();
  private static final Map<String, Function<String, Object>> PARSERS =
      Map.ofEntries(
          parser(String.class, text -> text),
          parser(Boolean.class, Boolean::valueOf),
          parser(Byte.class, Byte::valueOf),
          parser(Short.class, Short::valueOf),
          parser(Integer.class, Integer::valueOf),
          parser(Long.class, Long::valueOf),
          parser(Float.class, Float::valueOf),
          parser(Double.class, Double::valueOf),
          parser(BigInteger.class, BigInteger::new),
          parser(BigDecimal.class, BigDecimal::new),
          parser(UUID.class, UUID::fromString),
          parser(Date.class, text -> Date.from(Instant.parse(text))),
          parser(Instant.class, Instant::parse),
          parser(LocalDate.class, LocalDate::parse),
          parser(LocalDateTime.class, LocalDateTime::parse),
          parser(OffsetDateTime.class, OffsetDateTime::parse),
          parser(ZonedDateTime.class, ZonedDateTime::parse));

  private final StoredEnums enums = new StoredEnums();

  private TypedJson() {}

  private static Map.Entry<String, Function<String, Object>> parser(
      Class<?> type, Function<String, Object> parse) {
    return entry(type.getName(), parse);
  }

  /** Refuses a value that would not come back equal. The error calls it {@code noun}. */
  static String write(String noun, Object value) {
    TypedJson codec = new TypedJson();
    String json = JSON.writeValueAsString(codec.encode(noun, value, 0));
    if (!value.equals(codec.decode(JSON.readTree(json)))) {
      throw new IllegalArgumentException(noun + " would not come back as it was given");
    }
    return json;
  }

  static Object read(String json) {
    return Objects.requireNonNull(new TypedJson().decode(JSON.readTree(json)));
  }

  private ArrayNode encode(String noun, @Nullable Object value, int depth) {
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException(noun + " is nested more than " + MAX_DEPTH + " deep");
    }
    ArrayNode node = JSON.createArrayNode();
    switch (value) {
      case null -> node.add("null");
      case Enum<?> constant ->
          node.add("enum").add(enums.classNameOf(constant)).add(constant.name());
      case Collection<?> items when items instanceof List || items instanceof Set -> {
        node.add(items instanceof List ? "list" : "set");
        items.forEach(item -> node.add(encode(noun, item, depth + 1)));
      }
      case Map<?, ?> map -> {
        node.add("map");
        map.forEach(
            (key, item) ->
                node.add(encode(noun, key, depth + 1)).add(encode(noun, item, depth + 1)));
      }
      default -> {
        String type = value.getClass().getName();
        if (!PARSERS.containsKey(type)) {
          throw new IllegalArgumentException(
              noun + " holds a " + type + ", which cannot be stored; convert it to a string");
        }
        node.add(type).add((value instanceof Date date ? date.toInstant() : value).toString());
      }
    }
    return node;
  }

  private @Nullable Object decode(JsonNode node) {
    String type = node.get(0).asString();
    Function<String, Object> parser = PARSERS.get(type);
    if (parser != null) {
      return parser.apply(node.get(1).asString());
    }
    if (type.equals("enum")) {
      return enums.find(node.get(1).asString(), node.get(2).asString());
    }
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 1; i < node.size(); i++) {
      items.add(decode(node.get(i)));
    }
    return switch (type) {
      case "null" -> null;
      case "list" -> items;
      case "set" -> new LinkedHashSet<@Nullable Object>(items);
      case "map" -> pairUp(items);
      default -> throw new IllegalStateException("stored metadata has the unknown type " + type);
    };
  }

  private static Map<@Nullable Object, @Nullable Object> pairUp(List<@Nullable Object> items) {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < items.size(); i += 2) {
      map.put(items.get(i), items.get(i + 1));
    }
    return map;
  }
}
