package io.github.jlann.datasets.internal.io;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The user's answers to what a file leaves open, and the listener for notes.
 *
 * @param numberType of the vectors that are given as encoded bytes
 */
public record Hints(
    @Nullable String vectorColumn,
    @Nullable String idColumn,
    @Nullable String textColumn,
    @Nullable String dataset,
    @Nullable NumberType numberType,
    Set<Flag> flags,
    Consumer<String> notes) {
  /** The answers that are a plain yes. */
  public enum Flag {
    /** Passes over rows without a vector. */
    SKIP_MISSING,
    /** Asks for lists of row numbers where a file also holds vectors. */
    NEIGHBORS,
    /** Lets a table with a text column have no vectors at all. */
    VECTORS_OPTIONAL,
    /** Asks for a table of ids and metadata, in which a null of JSON is {@link RawRow#NULL}. */
    METADATA_ONLY
  }

  /** Detects everything and discards the notes. */
  public static final Hints NONE = new Hints(null, null, null, null, null, Set.of(), unused -> {});

  public Hints withNames(@Nullable String vector, @Nullable String id, @Nullable String array) {
    return new Hints(vector, id, textColumn, array, numberType, flags, notes);
  }

  public Hints withText(String column) {
    return new Hints(vectorColumn, idColumn, column, dataset, numberType, flags, notes);
  }

  public Hints withNumberType(NumberType type) {
    return new Hints(vectorColumn, idColumn, textColumn, dataset, type, flags, notes);
  }

  public Hints with(Flag flag) {
    Set<Flag> more = EnumSet.of(flag, flags.toArray(Flag[]::new));
    return new Hints(vectorColumn, idColumn, textColumn, dataset, numberType, more, notes);
  }

  public Hints withNotes(Consumer<String> listener) {
    return new Hints(vectorColumn, idColumn, textColumn, dataset, numberType, flags, listener);
  }

  public boolean skipsMissing() {
    return flags.contains(Flag.SKIP_MISSING);
  }

  public boolean wantsNeighbors() {
    return flags.contains(Flag.NEIGHBORS);
  }

  public boolean wantsMetadataOnly() {
    return flags.contains(Flag.METADATA_ONLY);
  }

  /** Tells whether the user said that no column is an id. */
  public boolean refusesIds() {
    return "none".equalsIgnoreCase(idColumn);
  }
}
