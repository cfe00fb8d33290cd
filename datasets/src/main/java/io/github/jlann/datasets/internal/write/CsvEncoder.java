package io.github.jlann.datasets.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Spreadsheets;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Writes the columns {@code id}, {@code x0} to {@code xN}, {@code metadata.KEY} and {@code text}.
 */
final class CsvEncoder implements RowEncoder {
  /** The header has to come first, so rows wait until it is likely that all keys have been seen. */
  private static final int MAX_WAITING_ROWS = 1_000;

  private static final int MAX_WAITING_VALUES = 1 << 21;

  private final CsvWriter csv;
  private final TextLimits limits;
  private final Consumer<String> notes;
  private final List<VectorRow> waiting = new ArrayList<>();
  private final Set<String> keys;
  private final boolean withTexts;
  private boolean hasIds;
  private boolean started;
  private boolean dropping;
  private long written;

  CsvEncoder(
      OutputStream out,
      TextLimits limits,
      Set<String> knownKeys,
      boolean withTexts,
      Consumer<String> notes) {
    csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .build(new OutputStreamWriter(out, UTF_8));
    this.limits = limits;
    keys = new LinkedHashSet<>(knownKeys);
    this.withTexts = withTexts;
    this.notes = notes;
  }

  @Override
  public void write(VectorRow row) throws IOException {
    if (started) {
      writeRow(row);
      return;
    }
    int dimension = row.vector().length;
    waiting.add(VectorRow.of(row.id(), row.vector().clone(), row.metadata()).withText(row.text()));
    hasIds |= row.id() != null;
    keys.addAll(row.metadata().keySet());
    limits.checkColumns(
        waiting.size(), (hasIds ? 1L : 0L) + dimension + keys.size() + (withTexts ? 1 : 0));
    if (waiting.size() == MAX_WAITING_ROWS || waiting.size() * dimension >= MAX_WAITING_VALUES) {
      start(dimension);
    }
  }

  private void start(int dimension) throws IOException {
    started = true;
    List<String> header = new ArrayList<>(hasIds ? List.of("id") : List.of());
    IntStream.range(0, dimension).forEach(i -> header.add("x" + i));
    keys.forEach(key -> header.add("metadata." + key));
    if (withTexts) {
      header.add("text");
    }
    writeRecord(header);
    for (VectorRow row : waiting) {
      writeRow(row);
    }
    waiting.clear();
  }

  private void writeRow(VectorRow row) throws IOException {
    String id = row.id();
    if (!dropping && ((id != null && !hasIds) || !keys.containsAll(row.metadata().keySet()))) {
      dropping = true;
      notes.accept(
          "from row "
              + (written + 1)
              + " on, dropping ids and metadata that the first rows lack; .jsonl keeps them");
    }
    List<String> cells = new ArrayList<>();
    if (hasIds) {
      cells.add(id == null ? Long.toString(written) : Spreadsheets.protect(id));
    }
    for (float value : row.vector()) {
      cells.add(FloatText.of(value));
    }
    for (String key : keys) {
      cells.add(cell(row.metadata().getOrDefault(key, "")));
    }
    if (withTexts) {
      cells.add(cell(Objects.requireNonNullElse(row.text(), "")));
    }
    writeRecord(cells);
    written++;
  }

  private static String cell(Object value) throws IOException {
    if (value instanceof List<?>) {
      return JsonLinesEncoder.toJson(value);
    }
    return value instanceof String text ? Spreadsheets.protect(text) : value.toString();
  }

  private void writeRecord(List<String> cells) throws IOException {
    limits.checkLength(written + 1, cells.stream().mapToLong(CsvEncoder::maxLength).sum());
    try {
      csv.writeRecord(cells);
    } catch (UncheckedIOException e) {
      throw new IOException(Messages.cause(e), e);
    }
  }

  /** Counts a cell as if it were quoted, with the separator or line end after it. */
  private static long maxLength(String cell) {
    long length = cell.length() + 3L;
    for (int at = cell.indexOf('"'); at >= 0; at = cell.indexOf('"', at + 1)) {
      length++;
    }
    return length;
  }

  @Override
  public void finish(long rows, int dimension) throws IOException {
    if (!started && rows > 0) {
      start(dimension);
    }
    csv.flush();
  }
}
