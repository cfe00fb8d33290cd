package io.github.jlann.store;

import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.Payload;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link VectorStore} keeps under an id. Immutable, but for the vector, which is not copied.
 * Any string with half a surrogate pair is refused.
 */
public final class Entry {
  private final String id;
  private final float[] vector;
  private final Payload payload;

  Entry(String id, float[] vector, Payload payload) {
    this.id = id;
    this.vector = vector;
    this.payload = payload;
  }

  /**
   * An entry with neither metadata nor text.
   *
   * @throws IllegalArgumentException if the id is empty, longer than 32,766 bytes of UTF-8, or not
   *     valid Unicode
   */
  public static Entry of(String id, float[] vector) {
    return new Entry(
        Documents.checkId(id), Objects.requireNonNull(vector, "vector"), Payload.EMPTY);
  }

  /**
   * This entry with a copy of other metadata. Values come back with the type that they had, and a
   * list as an unmodifiable one with the same elements in the same order. A list may be empty, or
   * mix types. A store takes up to 24,000 distinct keys.
   *
   * @throws IllegalArgumentException if a value is no String, Boolean, Integer, Long, Float,
   *     Double, {@link java.time.Instant} or {@link java.time.LocalDate}, nor a {@link
   *     java.util.List} of those, or a key is longer than 1,024 bytes of UTF-8
   */
  public Entry withMetadata(Map<String, ?> metadata) {
    return new Entry(id, vector, new Payload(Payload.checkedCopy(metadata), payload.text()));
  }

  /** This entry with a text, which {@link Search#keywords} can find. */
  public Entry withText(String text) {
    return new Entry(
        id, vector, new Payload(payload.metadata(), Documents.checkUnicode("the text", text)));
  }

  /** The name of the entry. */
  public String id() {
    return id;
  }

  /** The vector itself. */
  public float[] vector() {
    return vector;
  }

  /** The metadata, unmodifiable and in the order in which it was given. */
  public Map<String, Object> metadata() {
    return payload.metadata();
  }

  /** The text, if there is one. */
  public Optional<String> text() {
    return Optional.ofNullable(payload.text());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Entry that
        && id.equals(that.id)
        && Arrays.equals(vector, that.vector)
        && payload.equals(that.payload);
  }

  @Override
  public int hashCode() {
    return Objects.hash(id, Arrays.hashCode(vector), payload);
  }

  @Override
  public String toString() {
    return id + " (" + vector.length + " dimensions) " + metadata();
  }
}
