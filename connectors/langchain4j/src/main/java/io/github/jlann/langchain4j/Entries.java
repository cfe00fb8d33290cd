package io.github.jlann.langchain4j;

import static java.util.stream.Collectors.joining;

import dev.langchain4j.data.document.Metadata;
import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.segment.TextSegment;
import io.github.jlann.connector.internal.ReservedKeys;
import io.github.jlann.store.Entry;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Converts between LangChain4j's embeddings and segments and the store's entries. Text and metadata
 * are kept as they are, and a UUID as its string. Two kinds of key are added:
 *
 * <pre>
 * jlann:bare       true, on an embedding without a segment, which no filter passes
 * jlann:uuid:KEY   beside a UUID: 32 hex digits that sort as {@link UUID#compareTo} does
 * </pre>
 */
final class Entries {
  static final String BARE = ReservedKeys.PREFIX + "bare";

  private Entries() {}

  /** The messages about sizes are the ones that LangChain4j's contract asks for. */
  static List<Entry> of(
      List<String> ids, List<Embedding> embeddings, @Nullable List<TextSegment> segments) {
    checkSameSize("ids", ids, "embeddings", embeddings);
    if (segments != null) {
      checkSameSize("embeddings", embeddings, "embedded", segments);
    }
    List<Entry> entries = new ArrayList<>(ids.size());
    Iterator<Embedding> embedding = embeddings.iterator();
    Iterator<TextSegment> segment = segments == null ? null : segments.iterator();
    for (String id : ids) {
      try {
        entries.add(entryOf(id, embedding.next(), segment == null ? null : segment.next()));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("row " + entries.size() + ": " + e.getMessage(), e);
      }
    }
    return entries;
  }

  private static void checkSameSize(String name, List<?> list, String otherName, List<?> other) {
    if (list.size() != other.size()) {
      throw new IllegalArgumentException(
          "%s size (%s) is not equal to %s size (%s)"
              .formatted(name, list.size(), otherName, other.size()));
    }
  }

  private static Entry entryOf(
      @Nullable String id, @Nullable Embedding embedding, @Nullable TextSegment segment) {
    if (id == null || id.trim().isEmpty()) {
      throw new IllegalArgumentException("id cannot be null or blank");
    }
    if (embedding == null) {
      throw new IllegalArgumentException("embedding cannot be null");
    }
    Entry entry = Entry.of(id, embedding.vector());
    if (segment == null) {
      return entry.withMetadata(Map.of(BARE, true));
    }
    Map<String, Object> stored = new HashMap<>();
    segment
        .metadata()
        .toMap()
        .forEach((key, value) -> put(ReservedKeys.checkUserKey(key), value, stored));
    return entry.withMetadata(stored).withText(segment.text());
  }

  private static void put(String key, Object value, Map<String, Object> stored) {
    if (value instanceof UUID uuid) {
      stored.put(key, uuid.toString());
      stored.put(uuidKey(key), ReservedKeys.sortable(uuid));
    } else {
      stored.put(key, value);
    }
  }

  /** Null for an entry without text, because a segment cannot be blank. */
  static @Nullable TextSegment segmentOf(Entry entry) {
    String text = entry.text().orElse("");
    if (text.trim().isEmpty()) {
      return null;
    }
    Map<String, Object> metadata = new HashMap<>();
    entry
        .metadata()
        .forEach(
            (key, value) -> {
              if (!key.startsWith(ReservedKeys.PREFIX)) {
                boolean isUuid = entry.metadata().containsKey(uuidKey(key));
                metadata.put(key, metadataValue(value, isUuid));
              }
            });
    return TextSegment.from(text, Metadata.from(metadata));
  }

  /** Other programs can store booleans, times and lists, which {@link Metadata} would refuse. */
  private static Object metadataValue(Object stored, boolean isUuid) {
    return switch (stored) {
      case String text when isUuid -> UUID.fromString(text);
      case Boolean flag -> flag.toString();
      case Temporal time -> time.toString();
      case List<?> list -> list.stream().map(Entries::json).collect(joining(",", "[", "]"));
      default -> stored;
    };
  }

  private static String json(Object element) {
    if (element instanceof Temporal) {
      return json(element.toString());
    }
    if (!(element instanceof String text)) {
      return element.toString();
    }
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next < ' ') {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(next));
      } else {
        quoted.append(next == '"' || next == '\\' ? "\\" : "").append(next);
      }
    }
    return quoted.append('"').toString();
  }

  static String uuidKey(String key) {
    return ReservedKeys.of("uuid", key);
  }
}
