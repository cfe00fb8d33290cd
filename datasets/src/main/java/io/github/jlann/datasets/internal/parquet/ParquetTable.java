package io.github.jlann.datasets.internal.parquet;

import dev.hardwood.HardwoodContext;
import dev.hardwood.InputFile;
import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.ColumnMetaData;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.reader.ColumnReaders;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.ColumnSchema;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.table.Table;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A Parquet file as a table, read column by column in batches of bounded size. */
public final class ParquetTable implements Table {
  private static final int BATCH_BYTES = 1 << 19;

  /** Held in a field, because a logger that nothing refers to loses its level. */
  private static final Logger LIBRARY_LOG = Logger.getLogger("dev.hardwood");

  static {
    // The library announces itself on standard error, unless the application has set a level.
    if (LIBRARY_LOG.getLevel() == null) {
      LIBRARY_LOG.setLevel(Level.OFF);
    }
  }

  private final ColumnReaders readers;
  private final long rows;
  private final List<String> names;
  private final List<ParquetColumn> columns = new ArrayList<>();
  private int batchRows;
  private int inBatch;
  private long row;

  public ParquetTable(Input input) throws IOException {
    ParquetFileReader file =
        input.own(
            ParquetFileReader.open(
                InputFile.of(input.file()), input.own(HardwoodContext.create(2))));
    List<ColumnSchema> schema = file.getFileSchema().getColumns();
    if (schema.size() > Limits.COLUMNS) {
      throw input.bad("has " + Limits.tooManyColumns());
    }
    List<ColumnMetaData> chunks =
        file.getFileMetaData().rowGroups().stream()
            .flatMap(group -> group.columns().stream())
            .map(ColumnChunk::metaData)
            .toList();
    if (chunks.stream().anyMatch(chunk -> chunk.codec() == CompressionCodec.BROTLI)) {
      throw input.bad("compressed with Brotli; save it with snappy or zstd");
    }
    rows = file.getFileMetaData().numRows();
    // The library counts a batch in rows, however long their lists and strings are.
    long bytes =
        chunks.stream()
            .mapToLong(
                chunk -> Math.max(chunk.totalUncompressedSize(), Long.BYTES * chunk.numValues()))
            .sum();
    int batchSize =
        Math.clamp(BATCH_BYTES / Math.max(Long.BYTES, bytes / Math.max(1, rows)), 1, BATCH_BYTES);
    readers =
        input.own(file.buildColumnReaders(ColumnProjection.all()).batchSize(batchSize).build());
    Set<String> unique = new LinkedHashSet<>();
    for (int i = 0; i < schema.size(); i++) {
      ColumnSchema column = readers.getColumnReader(i).getColumnSchema();
      if (!unique.add(ParquetColumn.name(column)) && !unique.add(column.fieldPath().toString())) {
        throw input.bad("two columns are called " + Messages.quote(ParquetColumn.name(column)));
      }
    }
    names = List.copyOf(unique);
  }

  @Override
  public @Nullable Row next() throws IOException {
    while (inBatch == batchRows) {
      if (row == rows) {
        return null;
      }
      if (!readers.nextBatch()) {
        throw new EOFException();
      }
      batchRows = readers.getRecordCount();
      inBatch = 0;
      columns.clear();
      for (int i = 0; i < names.size(); i++) {
        columns.add(new ParquetColumn(readers.getColumnReader(i)));
      }
    }
    List<@Nullable Object> cells = new ArrayList<>(columns.size());
    for (ParquetColumn column : columns) {
      cells.add(column.cell(inBatch));
    }
    inBatch++;
    row++;
    return new Row(names, cells, 0);
  }

  @Override
  public boolean hasHeader() {
    return true;
  }

  @Override
  public double progress() {
    return (double) row / rows;
  }
}
