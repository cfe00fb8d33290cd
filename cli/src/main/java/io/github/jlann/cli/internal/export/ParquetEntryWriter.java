package io.github.jlann.cli.internal.export;

import static org.apache.parquet.schema.Type.Repetition.OPTIONAL;
import static org.apache.parquet.schema.Type.Repetition.REQUIRED;

import io.github.jlann.store.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;

/**
 * Lays entries out as rows of Parquet, for Apache's writer.
 *
 * <pre>
 * id        a string
 * vector    a list of floats
 * metadata  if any entry has some: a struct with a field for each key, or else one JSON object
 * text      if any entry has one: a string
 * </pre>
 *
 * The footer holds {@code jlann.types}, with the {@link ValueType} of each column of metadata, and
 * the {@link ExportedSettings}.
 */
@SuppressWarnings("NullAway.Init") // The library hands over the consumer before the first row.
final class ParquetEntryWriter extends WriteSupport<Entry> {
  static final String TYPES = "jlann.types";

  /** Each column costs a buffer, and time for every row, even if few rows have its key. */
  static final int MAX_KEYS = 1000;

  /** The writer holds one group of rows in memory. */
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private static final String VECTOR_VALUES = "vector.list.element";

  private record Column(String key, ValueType type, boolean isList) {
    Type schema() {
      return isList ? list(key, type, OPTIONAL) : type.column(key, OPTIONAL);
    }
  }

  private final List<Column> columns = new ArrayList<>();
  private final boolean metadataIsJson;
  private final MessageType schema;
  private final Map<String, String> footer = new LinkedHashMap<>();
  private RecordConsumer out;

  private ParquetEntryWriter(Survey survey, ExportedSettings settings) {
    List<Type> fields = new ArrayList<>();
    fields.add(ValueType.STRING.column("id", REQUIRED));
    fields.add(list("vector", ValueType.FLOAT, REQUIRED));
    metadataIsJson = survey.keys().size() > MAX_KEYS;
    if (metadataIsJson) {
      fields.add(ValueType.JSON.column("metadata", REQUIRED));
    } else if (!survey.keys().isEmpty()) {
      survey
          .keys()
          .forEach((key, values) -> columns.add(new Column(key, values.type(), values.isList())));
      fields.add(
          new GroupType(REQUIRED, "metadata", columns.stream().map(Column::schema).toList()));
    }
    if (survey.hasTexts()) {
      fields.add(ValueType.STRING.column("text", OPTIONAL));
    }
    schema = new MessageType("entry", fields);
    footer.put(
        TYPES,
        columns.stream().map(column -> column.type().name()).collect(Collectors.joining(",")));
    footer.putAll(settings.toFooter());
  }

  private static Type list(String name, ValueType type, Repetition repetition) {
    return Types.list(repetition).element(type.column("element", REQUIRED)).named(name);
  }

  /** Starts to overwrite a file with the entries that were surveyed. */
  static ParquetWriter<Entry> open(Path file, Survey survey, ExportedSettings settings)
      throws IOException {
    return new Builder(file, new ParquetEntryWriter(survey, settings))
        .withConf(new PlainParquetConfiguration())
        .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
        // The library's Snappy uses sun.misc.Unsafe, about which Java prints a warning.
        .withCompressionCodec(CompressionCodecName.ZSTD)
        .withRowGroupSize(ROW_GROUP_BYTES)
        // A single row may fill a page.
        .withMinRowCountForPageSizeCheck(1)
        .withDictionaryEncoding(VECTOR_VALUES, false)
        .withStatisticsEnabled(VECTOR_VALUES, false)
        .build();
  }

  @Override
  public WriteContext init(ParquetConfiguration unused) {
    return new WriteContext(schema, footer);
  }

  @Override
  @SuppressWarnings("deprecation") // It is abstract, though only Hadoop's jobs call it.
  public WriteContext init(Configuration unused) {
    return new WriteContext(schema, footer);
  }

  @Override
  public void prepareForWrite(RecordConsumer consumer) {
    out = consumer;
  }

  @Override
  public void write(Entry entry) {
    out.startMessage();
    field("id", 0, () -> ValueType.STRING.write(entry.id(), out));
    float[] vector = entry.vector();
    field("vector", 1, () -> elements(vector.length, i -> out.addFloat(vector[i])));
    if (metadataIsJson) {
      field("metadata", 2, () -> ValueType.JSON.write(entry.metadata(), out));
    } else if (!columns.isEmpty()) {
      field("metadata", 2, () -> metadata(entry.metadata()));
    }
    entry
        .text()
        .ifPresent(
            text ->
                field("text", schema.getFieldCount() - 1, () -> ValueType.STRING.write(text, out)));
    out.endMessage();
  }

  private void metadata(Map<String, Object> metadata) {
    out.startGroup();
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      Object value = metadata.get(column.key());
      if (column.isList() && value instanceof List<?> items) {
        field(
            column.key(),
            i,
            () -> elements(items.size(), at -> column.type().write(items.get(at), out)));
      } else if (value != null) {
        field(column.key(), i, () -> column.type().write(value, out));
      }
    }
    out.endGroup();
  }

  private void field(String name, int position, Runnable value) {
    out.startField(name, position);
    value.run();
    out.endField(name, position);
  }

  /** Writes the three levels of a Parquet list. */
  private void elements(int count, IntConsumer element) {
    out.startGroup();
    if (count > 0) {
      out.startField("list", 0);
      for (int i = 0; i < count; i++) {
        out.startGroup();
        out.startField("element", 0);
        element.accept(i);
        out.endField("element", 0);
        out.endGroup();
      }
      out.endField("list", 0);
    }
    out.endGroup();
  }

  private static final class Builder extends ParquetWriter.Builder<Entry, Builder> {
    private final WriteSupport<Entry> support;

    Builder(Path file, WriteSupport<Entry> support) {
      super(new LocalOutputFile(file));
      this.support = support;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<Entry> getWriteSupport(ParquetConfiguration unused) {
      return support;
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract, though only Hadoop's jobs call it.
    protected WriteSupport<Entry> getWriteSupport(Configuration unused) {
      return support;
    }
  }
}
