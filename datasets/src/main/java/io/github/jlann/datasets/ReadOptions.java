package io.github.jlann.datasets;

import io.github.jlann.datasets.internal.io.Hints;
import java.util.Objects;
import java.util.function.Consumer;

/** Settles what a reader cannot tell from the file alone. Immutable. */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = new ReadOptions(new Hints(null, null, null, _ -> {}));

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
    return new ReadOptions(new Hints(column, hints.idColumn(), hints.dataset(), hints.notes()));
  }

  /** Names the column that holds the id, by name or position; {@code none} says there is none. */
  public ReadOptions withIdColumn(String column) {
    Objects.requireNonNull(column, "column");
    return new ReadOptions(new Hints(hints.vectorColumn(), column, hints.dataset(), hints.notes()));
  }

  /** Names the array to read from an HDF5, npz, safetensors or JSON file that holds several. */
  public ReadOptions withDataset(String name) {
    Objects.requireNonNull(name, "name");
    return new ReadOptions(new Hints(hints.vectorColumn(), hints.idColumn(), name, hints.notes()));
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
