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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a table into vectors, by a layout that its first rows decide. */
public final class TableRows implements RowSource {
  private static final int SAMPLE_ROWS = 100;

  /** Ends the sample of a wide table early; in bytes of heap, roughly. */
  private static final long SAMPLE_WEIGHT = 4 << 20;

  private record Field(int position, String key, boolean keepText) {}

  private final Input input;
  private final Table table;
  private final Deque<Table.Row> sample = new ArrayDeque<>();
  private final @Nullable Layout layout;
  private final List<Field> metadata = new ArrayList<>();
  private final Totals totals = new Totals();
  private List<String> boundNames = List.of();
  private int[] vectorPositions = {};
  private int idPosition = -1;
  private long rows;
  private long line;

  public TableRows(Input input, Table table) throws IOException {
    this.input = input;
    this.table = table;
    long weight = 0;
    while (sample.size() < SAMPLE_ROWS && weight < SAMPLE_WEIGHT) {
      Table.Row row = table.next();
      if (row == null) {
        break;
      }
      sample.add(row);
      weight += row.cells().stream().mapToLong(TableRows::weight).sum();
    }
    layout = sample.isEmpty() ? null : Layout.detect(input, List.copyOf(sample), table.hasHeader());
  }

  private static long weight(@Nullable Object cell) {
    return 64
        + switch (cell) {
          case double[] values -> (long) Double.BYTES * values.length;
          case List<?> items -> 64L * items.size();
          case null, default -> Objects.requireNonNullElse(Cells.text(cell), "").length();
        };
  }

  @Override
  public @Nullable RawRow next() throws IOException {
    RawRow row = nextRow();
    while (row != null && vectorPositions.length > 1 && totals.isTotalElseAdd(row)) {
      input.note("skipping row " + rows + ", which sums the rows above it");
      row = nextRow();
    }
    return row;
  }

  private @Nullable RawRow nextRow() throws IOException {
    if (layout == null) {
      return null;
    }
    Table.Row row = sample.isEmpty() ? table.next() : sample.remove();
    if (row == null) {
      return null;
    }
    rows++;
    line = row.line();
    if (rows == 1 || !row.names().equals(boundNames)) {
      bind(layout, row.names());
    }
    return new RawRow(id(layout, row), vector(layout, row), metadata(row));
  }

  /** Finds the layout's columns in a row; the records of a JSON file need not agree. */
  private void bind(Layout layout, List<String> names) throws BadInputException {
    boundNames = names;
    for (String name : names) {
      if (input.hints().vectorColumn() == null && layout.extendsVector(name)) {
        throw bad(
            name,
            new BadCellException(
                "the first rows lack it; to leave it out, name the vector with --vector-column"));
      }
    }
    Map<String, Integer> positions = new LinkedHashMap<>();
    IntStream.range(0, names.size()).forEach(i -> positions.put(names.get(i), i));
    vectorPositions =
        layout.vector().stream().mapToInt(name -> positions.getOrDefault(name, -1)).toArray();
    idPosition = positions.getOrDefault(layout.id(), -1);
    layout.vector().forEach(positions::remove);
    layout.skipped().forEach(positions::remove);
    positions.remove(layout.id());
    metadata.clear();
    Set<String> taken = new HashSet<>(positions.keySet());
    positions.forEach(
        (name, position) -> {
          Matcher prefix = Layout.METADATA_PREFIX.matcher(name);
          String key =
              prefix.lookingAt() && taken.add(name.substring(prefix.end()))
                  ? name.substring(prefix.end())
                  : name;
          metadata.add(new Field(position, key, layout.text().contains(name)));
        });
  }

  private @Nullable String id(Layout layout, Table.Row row) throws BadInputException {
    String name = layout.id();
    if (name == null) {
      return null;
    }
    try {
      return Cells.id(cell(row, idPosition));
    } catch (BadCellException e) {
      throw bad(name, e);
    }
  }

  private double[] vector(Layout layout, Table.Row row) throws BadInputException {
    int i = 0;
    try {
      if (vectorPositions.length == 1) {
        return Cells.vector(cell(row, vectorPositions[0]));
      }
      double[] values = new double[vectorPositions.length];
      for (; i < values.length; i++) {
        values[i] = Cells.number(cell(row, vectorPositions[i]));
      }
      return values;
    } catch (BadCellException e) {
      throw bad(layout.vector().get(i), e);
    }
  }

  private Map<String, Object> metadata(Table.Row row) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Field field : metadata) {
      Object value = Cells.metadata(cell(row, field.position()), field.keepText());
      if (value != null) {
        values.put(field.key(), value);
      }
    }
    return values;
  }

  private static @Nullable Object cell(Table.Row row, int position) {
    return position < 0 ? null : row.cells().get(position);
  }

  private BadInputException bad(String column, BadCellException cause) {
    return input.badRow(rows, line, "column " + Messages.quote(column) + ": " + cause.getMessage());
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
