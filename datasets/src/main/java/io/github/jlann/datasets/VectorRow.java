package io.github.jlann.datasets;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A vector with its optional id and its metadata. */
public final class VectorRow {
  private final @Nullable String id;
  private final float[] vector;
  private final Map<String, Object> metadata;

  private VectorRow(@Nullable String id, float[] vector, Map<String, Object> metadata) {
    this.id = id;
    this.vector = vector;
    this.metadata = metadata;
  }

  /**
   * Creates a row that shares {@code vector} and copies {@code metadata}.
   *
   * @throws IllegalArgumentException if a metadata value is no String, Long, Double or Boolean
   */
  public static VectorRow of(@Nullable String id, float[] vector, Map<String, Object> metadata) {
    Objects.requireNonNull(vector, "vector");
    if (metadata.isEmpty()) {
      return new VectorRow(id, vector, Map.of());
    }
    metadata.forEach(VectorRow::checkType);
    return new VectorRow(id, vector, Collections.unmodifiableMap(new LinkedHashMap<>(metadata)));
  }

  private static void checkType(String key, Object value) {
    if (!(value instanceof String
        || value instanceof Long
        || value instanceof Double
        || value instanceof Boolean)) {
      throw new IllegalArgumentException(
          "metadata '" + key + "' must be a String, Long, Double or Boolean: " + value);
    }
  }

  /** Returns the id, or null if the file has none. */
  public @Nullable String id() {
    return id;
  }

  /** Returns the vector itself, not a copy. A reader never reuses it. */
  public float[] vector() {
    return vector;
  }

  /** Returns the String, Long, Double and Boolean fields in file order, unmodifiable. */
  public Map<String, Object> metadata() {
    return metadata;
  }
}
