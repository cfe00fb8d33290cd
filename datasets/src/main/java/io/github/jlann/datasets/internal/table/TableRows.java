package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.RawRow;
import io.github.jlann.datasets.internal.io.RowSource;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a table into vectors, by a layout that its first rows decide. */
public final class TableRows implements RowSource {
  private static final int SAMPLE_ROWS = 100;

  /** Ends the sample of a wide table early; in bytes of heap, roughly. */
  private static final long SAMPLE_WEIGHT = 4 << 20;

  /** How far to look for a first vector, if that only serves to word a refusal. */
  private static final int MAX_ROWS_AHEAD = 10_000;

  private final Input input;
  private final Table table;
  private final Deque<Table.Row> sample = new ArrayDeque<>();
  private final @Nullable TextColumn text;
  private final @Nullable Layout layout;
  private final Totals totals = new Totals();
  private @Nullable MetadataFields metadata;
  private @Nullable PackedVectors packing;
  private long missingAhead;
  private boolean noVectors;
  private List<String> boundNames = List.of();
  private int[] vectorPositions = {};
  private int idPosition = -1;
  private int textPosition = -1;
  private long rows;
  private long line;

  public TableRows(Input input, Table table) throws IOException {
    this.input = input;
    this.table = table;
    List<Table.Row> first = readSample();
    text = first.isEmpty() ? null : TextColumn.find(input, first);
    if ((input.hints().wantsMetadataOnly() && !first.isEmpty())
        || (text != null && Layout.isTextOnly(input, withoutText(first), table.hasHeader()))) {
      sample.addAll(first);
      layout = Layout.withoutVectors(input, withoutText(first), table.hasHeader());
      return;
    }
    // Rows without a vector cannot show where it is, however many of them come first.
    long patience = input.hints().skipsMissing() ? Long.MAX_VALUE : MAX_ROWS_AHEAD;
    while (!first.isEmpty()
        && missingAhead < patience
        && Layout.lacksVectors(input, withoutText(first), table.hasHeader())) {
      List<Table.Row> later = readSample();
      if (later.isEmpty()) {
        noVectors = true;
        break;
      }
      missingAhead += first.size();
      first = later;
    }
    sample.addAll(first);
    layout = first.isEmpty() ? null : Layout.detect(input, withoutText(first), table.hasHeader());
    packing = layout == null ? null : layout.packing();
  }

  private List<Table.Row> withoutText(List<Table.Row> first) {
    return text == null ? first : text.hiddenIn(first);
  }

  private List<Table.Row> readSample() throws IOException {
    List<Table.Row> first = new ArrayList<>();
    long weight = 0;
    while (first.size() < SAMPLE_ROWS && weight < SAMPLE_WEIGHT) {
      Table.Row row = table.next();
      if (row == null) {
        break;
      }
      first.add(row);
      weight += row.cells().stream().mapToLong(TableRows::weight).sum();
    }
    return first;
  }

  private static long weight(@Nullable Object cell) {
    return 64
        + switch (cell) {
          case NumberList numbers -> (long) Double.BYTES * numbers.size();
          case byte[] bytes -> bytes.length;
          case List<?> items -> 64L * items.size();
          case null, default -> Objects.requireNonNullElse(Cells.text(cell), "").length();
        };
  }

  @Override
  public @Nullable RawRow next() throws IOException {
    RawRow row = nextRow();
    while (row != null
        && vectorPositions.length > 1
        && row.values().length > 0
        && totals.isTotalElseAdd(row)) {
      input.note("skipping row " + rows + ", which sums the rows above it");
      row = nextRow();
    }
    return row;
  }

  private @Nullable RawRow nextRow() throws IOException {
    if (layout == null) {
      return null;
    }
    if (rows < missingAhead) {
      rows++;
      return missingVector(layout);
    }
    Table.Row row = sample.isEmpty() ? table.next() : sample.remove();
    if (row == null) {
      return null;
    }
    rows++;
    line = row.line();
    if (metadata == null || !row.names().equals(boundNames)) {
      metadata = bind(layout, row);
    }
    if (hasVectors() && lacksVector(row)) {
      return missingVector(layout);
    }
    return new RawRow(
        id(layout, row),
        vector(layout, row),
        metadata.of(row, rows),
        TextColumn.textOf(cell(row, textPosition)));
  }

  private boolean lacksVector(Table.Row row) {
    for (int position : vectorPositions) {
      if (!Cells.isMissing(cell(row, position))) {
        return false;
      }
    }
    return true;
  }

  private RawRow missingVector(Layout layout) throws BadInputException {
    if (input.hints().skipsMissing()) {
      return RawRow.MISSING;
    }
    String name = layout.vector().getFirst();
    if (noVectors) {
      throw input.bad("no row has a vector in column " + Messages.quote(name));
    }
    throw bad(name, "the vector is missing; skip such rows with --skip-missing-vectors");
  }

  /** Finds the layout's columns in a row; the records of a JSON file need not agree. */
  private MetadataFields bind(Layout layout, Table.Row row) throws BadInputException {
    List<String> names = row.names();
    boundNames = names;
    for (int i = 0; i < names.size() && input.hints().vectorColumn() == null && hasVectors(); i++) {
      String name = names.get(i);
      if (layout.isOutdoneBy(name, row.cells().get(i))) {
        throw bad(
            name,
            "the first rows lack this vector; name it with --vector-column, and add --skip-missing-vectors");
      }
      if (layout.extendsVector(name)) {
        throw bad(
            name, "the first rows lack it; to leave it out, name the vector with --vector-column");
      }
    }
    Map<String, Integer> positions = new LinkedHashMap<>();
    IntStream.range(0, names.size()).forEach(i -> positions.put(names.get(i), i));
    vectorPositions =
        layout.vector().stream().mapToInt(name -> positions.getOrDefault(name, -1)).toArray();
    idPosition = positions.getOrDefault(layout.id(), -1);
    textPosition =
        text == null ? -1 : Objects.requireNonNullElse(positions.remove(text.name()), -1);
    layout.vector().forEach(positions::remove);
    layout.skipped().forEach(positions::remove);
    positions.remove(layout.id());
    return new MetadataFields(input, layout, positions);
  }

  private @Nullable String id(Layout layout, Table.Row row) throws BadInputException {
    String name = layout.id();
    if (name == null) {
      return null;
    }
    try {
      return Cells.id(cell(row, idPosition));
    } catch (BadCellException e) {
      throw bad(name, Messages.cause(e));
    }
  }

  private double[] vector(Layout layout, Table.Row row) throws BadInputException {
    int i = 0;
    try {
      if (vectorPositions.length == 1) {
        return wholeVector(Objects.requireNonNull(cell(row, vectorPositions[0])));
      }
      double[] values = new double[vectorPositions.length];
      for (; i < values.length; i++) {
        values[i] = Cells.number(cell(row, vectorPositions[i]));
      }
      return values;
    } catch (BadCellException e) {
      throw bad(layout.vector().get(i), Messages.cause(e));
    }
  }

  private double[] wholeVector(Object cell) throws BadCellException {
    if (packing == null && PackedVectors.isPacked(cell)) {
      packing = PackedVectors.detect(List.of(cell), input.hints().numberType());
    }
    double[] decoded = packing == null ? null : packing.decode(cell);
    return decoded != null ? decoded : Cells.vector(cell);
  }

  private static @Nullable Object cell(Table.Row row, int position) {
    return position < 0 ? null : row.cells().get(position);
  }

  private BadInputException bad(String column, String cause) {
    return input.badRow(rows, line, "column " + Messages.quote(column) + ": " + cause);
  }

  @Override
  public boolean hasVectors() {
    return layout == null || !layout.vector().isEmpty();
  }

  @Override
  public double progress() {
    return table.progress();
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public boolean idsAreRowNumbers() {
    return layout != null && layout.idCountsRows();
  }
}
