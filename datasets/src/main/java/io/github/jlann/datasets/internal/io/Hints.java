package io.github.jlann.datasets.internal.io;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The user's answers to what a file leaves open, and the listener for notes.
 *
 * @param wantsNeighbors asks for lists of row numbers where a file also holds vectors
 */
public record Hints(
    @Nullable String vectorColumn,
    @Nullable String idColumn,
    @Nullable String dataset,
    Consumer<String> notes,
    boolean wantsNeighbors) {
  public Hints(
      @Nullable String vectorColumn,
      @Nullable String idColumn,
      @Nullable String dataset,
      Consumer<String> notes) {
    this(vectorColumn, idColumn, dataset, notes, false);
  }

  public Hints withNotes(Consumer<String> listener) {
    return new Hints(vectorColumn, idColumn, dataset, listener, wantsNeighbors);
  }

  /** Tells whether the user said that no column is an id. */
  public boolean refusesIds() {
    return "none".equalsIgnoreCase(idColumn);
  }
}
