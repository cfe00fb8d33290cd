package io.github.jlann.cli.internal.export;

import dev.hardwood.InputFile;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.schema.ColumnSchema;
import io.github.jlann.datasets.internal.io.Hints;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.parquet.ParquetTable;
import io.github.jlann.datasets.internal.table.NumberList;
import io.github.jlann.datasets.internal.table.Table;
import io.github.jlann.eval.internal.Progress;
import io.github.jlann.store.Entry;
import io.github.jlann.store.EntrySource;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file of {@link ParquetEntryWriter}. The reader of other files would guess what each column is,
 * leave out some lists, and know only four types. This one gives each entry back as it was.
 */
public final class ParquetExport {
  private static final int FIRST_METADATA_COLUMN = 2;

  private final Path file;
  private final ExportedSettings settings;
  private final List<List<String>> paths;
  private final boolean metadataIsJson;
  private final List<ValueType> types;

  private ParquetExport(Path file, Map<String, String> footer, List<ColumnSchema> columns) {
    this.file = file;
    paths = columns.stream().map(column -> column.fieldPath().elements()).toList();
    metadataIsJson = paths.contains(List.of("metadata"));
    settings = ExportedSettings.fromFooter(footer);
    String names = Objects.requireNonNullElse(footer.get(ParquetEntryWriter.TYPES), "");
    types =
        names.isEmpty()
            ? List.of()
            : Stream.of(names.split(",", -1)).map(ValueType::valueOf).toList();
  }

  /** Opens a file if it is an export that no other tool has written again. */
  public static Optional<ParquetExport> at(Path file) {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try (ParquetFileReader reader = ParquetFileReader.open(InputFile.of(file))) {
      Map<String, String> footer = reader.getFileMetaData().keyValueMetadata();
      // pyarrow keeps the footer of a table whose columns or vectors have been changed.
      return footer.containsKey(ParquetEntryWriter.TYPES)
              && reader.getFileMetaData().createdBy().startsWith("parquet-mr")
          ? Optional.of(new ParquetExport(file, footer, reader.getFileSchema().getColumns()))
          : Optional.empty();
    } catch (IOException | RuntimeException ignored) {
      // The reader of other files takes over, and says what is wrong if anything is.
      return Optional.empty();
    }
  }

  public ExportedSettings settings() {
    return settings;
  }

  public boolean hasTexts() {
    return paths.getLast().equals(List.of("text"));
  }

  public Entries open(Progress progress) throws IOException {
    return new Entries(Input.open(file, Hints.NONE), progress);
  }

  /** The entries, in the order of the file. */
  public final class Entries implements EntrySource, Closeable {
    private final Input input;
    private final Progress progress;
    private @Nullable Table table;
    private long rows;

    private Entries(Input input, Progress progress) {
      this.input = input;
      this.progress = progress;
    }

    @Override
    public @Nullable Entry next() throws IOException {
      rows++;
      try {
        table = table == null ? new ParquetTable(input) : table;
        Table.Row row = table.next();
        progress.report(row == null ? "Indexing" : "Reading", table.progress());
        return row == null ? null : entry(row.cells());
      } catch (IOException | RuntimeException e) {
        // The library reports a damaged file with all kinds of unchecked exceptions.
        throw input.bad("row " + rows + ": cannot be read: " + Messages.cause(e), e);
      }
    }

    @Override
    public void close() throws IOException {
      input.close();
    }
  }

  private Entry entry(List<@Nullable Object> cells) throws IOException {
    double[] values = ((NumberList) Objects.requireNonNull(cells.get(1))).values();
    float[] vector = new float[values.length];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = (float) values[i];
    }
    Entry entry =
        Entry.of((String) Objects.requireNonNull(cells.getFirst()), vector)
            .withMetadata(metadata(cells));
    return hasTexts() && cells.getLast() instanceof String text ? entry.withText(text) : entry;
  }

  private Map<String, Object> metadata(List<@Nullable Object> cells) throws IOException {
    Map<String, Object> metadata = new LinkedHashMap<>();
    if (metadataIsJson) {
      Object json = Objects.requireNonNull(cells.get(FIRST_METADATA_COLUMN));
      ((Map<?, ?>) ValueType.JSON.read(json))
          .forEach((key, value) -> metadata.put((String) key, value));
    }
    for (int i = 0; i < types.size(); i++) {
      Object cell = cells.get(FIRST_METADATA_COLUMN + i);
      if (cell != null) {
        metadata.put(paths.get(FIRST_METADATA_COLUMN + i).get(1), value(types.get(i), cell));
      }
    }
    return metadata;
  }

  private static Object value(ValueType type, Object cell) throws IOException {
    if (cell instanceof NumberList numbers) {
      return value(type, IntStream.range(0, numbers.size()).mapToObj(numbers::get).toList());
    }
    if (!(cell instanceof List<?> items)) {
      return type.read(cell);
    }
    List<Object> values = new ArrayList<>();
    for (Object item : items) {
      values.add(type.read(item));
    }
    return values;
  }
}
