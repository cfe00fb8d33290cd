package io.github.jlann.datasets.internal.io;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The user's answers to what a file leaves open, and the listener for notes.
 *
 * @param numberType of the vectors that are given as encoded bytes
 * @param skipsMissing asks to pass over rows without a vector
 * @param wantsNeighbors asks for lists of row numbers where a file also holds vectors
 * @param vectorsOptional lets a table with a text column have no vectors at all
 */
public record Hints(
    @Nullable String vectorColumn,
    @Nullable String idColumn,
    @Nullable String dataset,
    @Nullable NumberType numberType,
    boolean skipsMissing,
    boolean wantsNeighbors,
    @Nullable String textColumn,
    boolean vectorsOptional,
    Consumer<String> notes) {
  /** Detects everything and discards the notes. */
  public static final Hints NONE =
      new Hints(null, null, null, null, false, false, null, false, unused -> {});

  /** The same for a file of ground truth. */
  public static final Hints NEIGHBORS =
      new Hints(null, null, null, null, false, true, null, false, unused -> {});

  public Hints withNames(@Nullable String vector, @Nullable String id, @Nullable String array) {
    return new Hints(
        vector,
        id,
        array,
        numberType,
        skipsMissing,
        wantsNeighbors,
        textColumn,
        vectorsOptional,
        notes);
  }

  public Hints withNumberType(NumberType type) {
    return new Hints(
        vectorColumn,
        idColumn,
        dataset,
        type,
        skipsMissing,
        wantsNeighbors,
        textColumn,
        vectorsOptional,
        notes);
  }

  public Hints withMissingSkipped() {
    return new Hints(
        vectorColumn,
        idColumn,
        dataset,
        numberType,
        true,
        wantsNeighbors,
        textColumn,
        vectorsOptional,
        notes);
  }

  public Hints withText(@Nullable String column, boolean optional) {
    return new Hints(
        vectorColumn,
        idColumn,
        dataset,
        numberType,
        skipsMissing,
        wantsNeighbors,
        column,
        optional,
        notes);
  }

  public Hints withNotes(Consumer<String> listener) {
    return new Hints(
        vectorColumn,
        idColumn,
        dataset,
        numberType,
        skipsMissing,
        wantsNeighbors,
        textColumn,
        vectorsOptional,
        listener);
  }

  /** Tells whether the user said that no column is an id. */
  public boolean refusesIds() {
    return "none".equalsIgnoreCase(idColumn);
  }
}
