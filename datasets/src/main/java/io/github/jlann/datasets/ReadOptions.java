package io.github.jlann.datasets;

import io.github.jlann.datasets.internal.io.Hints;
import io.github.jlann.datasets.internal.io.NumberType;
import java.util.Objects;
import java.util.function.Consumer;

/** Settles what a reader cannot tell from the file alone. Immutable. */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = new ReadOptions(Hints.NONE);

  private final Hints hints;

  private ReadOptions(Hints hints) {
    this.hints = hints;
  }

  /** Detects everything and discards the notes. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Names the column that holds the vector: a name, a dotted path into nested records, a position
   * from 1, or {@code FIRST..LAST} for one coordinate per column.
   */
  public ReadOptions withVectorColumn(String column) {
    Objects.requireNonNull(column, "column");
    return new ReadOptions(hints.withNames(column, hints.idColumn(), hints.dataset()));
  }

  /** Names the column that holds the id, by name or position; {@code none} says there is none. */
  public ReadOptions withIdColumn(String column) {
    Objects.requireNonNull(column, "column");
    return new ReadOptions(hints.withNames(hints.vectorColumn(), column, hints.dataset()));
  }

  /** Names a column, by name or position, that is each row's text and not metadata. */
  public ReadOptions withTextColumn(String column) {
    Objects.requireNonNull(column, "column");
    return new ReadOptions(hints.withText(column));
  }

  /**
   * Accepts a table that has a {@linkplain #withTextColumn text column} but no vectors, or whose
   * vector column is named as {@code none}. Its rows have vectors of length 0.
   */
  public ReadOptions withVectorsOptional() {
    return new ReadOptions(hints.with(Hints.Flag.VECTORS_OPTIONAL));
  }

  /**
   * Names the array to read from an HDF5, npz, safetensors or JSON file that holds several, or the
   * split of a saved Hugging Face data set.
   */
  public ReadOptions withDataset(String name) {
    Objects.requireNonNull(name, "name");
    return new ReadOptions(hints.withNames(hints.vectorColumn(), hints.idColumn(), name));
  }

  /**
   * Names the type of the numbers in vectors that are given as base64, hex or a binary column.
   *
   * @param type {@code float32}, {@code float16}, {@code bfloat16}, {@code float64}, {@code int8}
   *     or {@code uint8}, all little-endian, or the big-endian {@code float32be}
   * @throws IllegalArgumentException if it is none of these
   */
  public ReadOptions withNumberType(String type) {
    Objects.requireNonNull(type, "type");
    return new ReadOptions(hints.withNumberType(NumberType.named(type)));
  }

  /** Passes over rows whose vector is absent, null or empty. A note at the end counts them. */
  public ReadOptions withMissingVectorsSkipped() {
    return new ReadOptions(hints.with(Hints.Flag.SKIP_MISSING));
  }

  /** Sets the listener that hears, a line at a time, what was taken for what. */
  public ReadOptions withNotes(Consumer<String> notes) {
    Objects.requireNonNull(notes, "notes");
    return new ReadOptions(hints.withNotes(notes));
  }

  Hints hints() {
    return hints;
  }
}
