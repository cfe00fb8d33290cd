package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Names;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which of the columns beside the vector holds the id. */
final class IdChooser {
  private IdChooser() {}

  static @Nullable Column choose(Input input, List<Column> others, boolean hasHeader)
      throws BadInputException {
    List<Column> scalars =
        others.stream()
            .filter(
                column -> !column.isEmpty() && !column.holdsLists() && !column.isDeclaredMetadata())
            .toList();
    List<Column> top = scalars.stream().filter(column -> !column.name().contains(".")).toList();
    List<Column> unnumbered =
        top.stream()
            .filter(column -> !hasHeader || !Names.isRowNumber(column.name()))
            .limit(1)
            .toList();
    List<Stream<Column>> bestFirst =
        List.of(
            // In the output of a batch API, "id" names the request and "custom_id" the row.
            top.stream().filter(column -> Names.leaf(column.name()).equals("custom_id")),
            // The key in MongoDB and Elasticsearch, whatever else a document calls its id.
            top.stream().filter(column -> column.name().equals("_id")),
            top.stream().filter(column -> Names.leaf(column.name()).equals("id")),
            top.stream().filter(column -> Names.isId(column.name())),
            scalars.stream().filter(column -> Names.isId(column.name()) && column.isKey()),
            scalars.stream()
                .filter(column -> Names.leaf(column.name()).endsWith("_id") && column.isKey()),
            scalars.stream()
                .filter(
                    column ->
                        Names.isLabel(column.name())
                            && column.isKey()
                            && (column.holdsText()
                                || !Names.leaf(column.name()).matches("labels?|tokens"))),
            unnumbered.stream()
                .filter(
                    column ->
                        column.isKey()
                            && !Names.isProse(column.name())
                            && !column.holdsNestedText()
                            && (column.holdsText()
                                || (column.isIntegers()
                                    && (!hasHeader
                                        || (column.isCounter() && column.count() > 2))))),
            top.stream()
                .filter(column -> hasHeader && Names.isRowNumber(column.name()) && column.isKey())
                .limit(1));
    for (Stream<Column> tier : bestFirst) {
      List<Column> choices = tier.toList();
      if (choices.size() > 1) {
        throw input.bad(
            "several columns could be the id; name one, or none, with --id-column: "
                + Column.quoted(choices));
      }
      if (choices.size() == 1) {
        return choices.getFirst();
      }
    }
    return null;
  }
}
