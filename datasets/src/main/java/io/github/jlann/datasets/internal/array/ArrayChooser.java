package io.github.jlann.datasets.internal.array;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.array.StoredArray.Content;
import io.github.jlann.datasets.internal.io.Hints;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Names;
import io.github.jlann.datasets.internal.io.RawRow;
import io.github.jlann.datasets.internal.io.RowSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Picks the vectors, and the ids that go with them, among the arrays of a file. */
final class ArrayChooser {
  private static final Set<String> NEIGHBORS = Set.of("neighbors", "neighbours", "knns", "indices");
  private static final Set<String> BASE = Set.of("train", "base");

  private ArrayChooser() {}

  static RowSource open(Input input, List<StoredArray> arrays) throws IOException {
    StoredArray vectors = vectors(input, arrays);
    StoredArray labels = ids(input, arrays, vectors);
    input.note(
        "vectors from "
            + describe(vectors)
            + (labels == null
                ? "; rows numbered from 0"
                : "; ids from " + Messages.quote(labels.name())));
    RowSource rows = vectors.rows();
    return labels == null ? rows : withIds(rows, labels.ids());
  }

  /** Gives each row the next of the ids. */
  static RowSource withIds(RowSource rows, StoredArray.Ids ids) {
    return new RowSource() {
      @Override
      public @Nullable RawRow next() throws IOException {
        RawRow row = rows.next();
        return row == null ? null : new RawRow(ids.next(), row.values());
      }

      @Override
      public double progress() {
        return rows.progress();
      }
    };
  }

  private static StoredArray vectors(Input input, List<StoredArray> arrays)
      throws BadInputException {
    Hints hints = input.hints();
    String asked = hints.dataset() != null ? hints.dataset() : hints.vectorColumn();
    if (asked != null) {
      return find(input, arrays, asked, "--dataset");
    }
    List<StoredArray> numeric =
        filter(
            arrays,
            array -> array.content() == Content.FLOATS || array.content() == Content.INTEGERS);
    List<StoredArray> matrices = filter(numeric, array -> array.axes().size() > 1);
    Set<String> usual = hints.wantsNeighbors() ? NEIGHBORS : BASE;
    List<List<StoredArray>> bestFirst =
        List.of(
            filter(matrices, array -> usual.contains(Names.normalize(array.name()))),
            filter(
                matrices,
                array ->
                    hints.wantsNeighbors()
                        ? array.content() == Content.INTEGERS
                        : Names.isVector(array.name())),
            matrices,
            arrays.size() == 1 ? arrays : List.of());
    for (List<StoredArray> choices : bestFirst) {
      if (choices.size() == 1) {
        return choices.getFirst();
      }
    }
    if (arrays.isEmpty()) {
      throw input.bad("the file holds no arrays");
    }
    if (numeric.isEmpty()) {
      throw input.bad("no array holds numbers: " + describe(arrays));
    }
    throw input.bad(
        matrices.isEmpty()
            ? "no array is a matrix of numbers; to read one as a single vector, name it with --dataset: "
                + describe(numeric)
            : "several arrays could be the vectors; name one with --dataset: "
                + describe(matrices));
  }

  private static @Nullable StoredArray ids(
      Input input, List<StoredArray> arrays, StoredArray vectors) throws BadInputException {
    if (input.hints().refusesIds() || input.hints().wantsNeighbors()) {
      return null;
    }
    List<Long> axes = vectors.axes();
    long rows =
        axes.size() < 2
            ? 1
            : axes.subList(0, axes.size() - 1).stream()
                .filter(length -> length != 1)
                .findFirst()
                .orElse(1L);
    List<StoredArray> fitting =
        filter(
            arrays,
            array ->
                !array.name().equals(vectors.name())
                    && (array.axes().equals(List.of(rows))
                        || array.axes().equals(List.of(rows, 1L)))
                    && (array.content() == Content.TEXT || array.content() == Content.INTEGERS));
    String asked = input.hints().idColumn();
    if (asked != null) {
      StoredArray ids = find(input, arrays, asked, "--id-column");
      if (!fitting.contains(ids)) {
        throw input.bad(
            describe(ids) + " does not hold one string or integer for each of " + rows + " rows");
      }
      return ids;
    }
    // An array called "labels" often holds classes, which repeat, so it must be asked for.
    List<StoredArray> named = filter(fitting, array -> Names.isId(array.name()));
    List<StoredArray> choices =
        named.isEmpty()
            ? filter(
                fitting,
                array ->
                    Names.isLabel(array.name())
                        && (array.content() == Content.TEXT
                            ? hasDistinctValues(array, rows)
                            : Names.leaf(array.name()).contains("_id")))
            : named;
    if (choices.size() > 1) {
      throw input.bad(
          "several arrays could be the ids; name one, or none, with --id-column: "
              + describe(choices));
    }
    if (choices.isEmpty()) {
      for (StoredArray array : filter(arrays, array -> Names.isId(array.name()))) {
        input.note(
            "ignoring " + describe(array) + ", which is not one plain string or integer per row");
      }
      return null;
    }
    return choices.getFirst();
  }

  private static boolean hasDistinctValues(StoredArray array, long rows) {
    try {
      StoredArray.Ids ids = array.ids();
      Set<String> seen = new HashSet<>();
      for (int i = 0; i < Math.min(rows, 1_000); i++) {
        if (!seen.add(ids.next())) {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static StoredArray find(Input input, List<StoredArray> arrays, String asked, String flag)
      throws BadInputException {
    String name = asked.startsWith("/") ? asked.substring(1) : asked;
    List<StoredArray> exact = filter(arrays, array -> array.name().equals(name));
    List<StoredArray> found =
        exact.isEmpty() ? filter(arrays, array -> array.name().equalsIgnoreCase(name)) : exact;
    if (found.size() != 1) {
      throw input.bad(
          "no array " + Messages.quote(asked) + "; " + flag + " takes one of " + describe(arrays));
    }
    return found.getFirst();
  }

  private static List<StoredArray> filter(List<StoredArray> arrays, Predicate<StoredArray> test) {
    return arrays.stream().filter(test).toList();
  }

  private static String describe(List<StoredArray> arrays) {
    return Messages.list(arrays.stream().map(ArrayChooser::describe).toList());
  }

  private static String describe(StoredArray array) {
    return Messages.quote(array.name())
        + array.axes().stream().map(String::valueOf).collect(Collectors.joining(" x ", " (", ")"));
  }
}
