package io.github.jlann.datasets.internal.arrow;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Text;
import io.github.jlann.datasets.internal.table.Table;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/** An Arrow stream or file as a table, read a batch at a time. */
@SuppressWarnings("MustBeClosedChecker") // the next batch closes the arena, or else the input
public final class ArrowTable implements Table {
  private final Input input;
  private final ArrowMessages messages;
  private final List<Field> fields = new ArrayList<>();
  private final List<String> names;
  private final Map<Long, Field> dictionaryFields = new HashMap<>();
  private final Map<Long, List<ArrowArray>> dictionaries = new HashMap<>();
  private final List<ArrowArray> columns = new ArrayList<>();
  private Arena batchMemory = Arena.ofShared();
  private int fieldCount;
  private long nameChars;
  private int batchRows;
  private int inBatch;
  private double progressBefore;
  private long row;
  private boolean ended;

  /** A stream from before Arrow 0.15 has no signature, and goes by its name. */
  public static boolean matches(Input input) {
    return input.startsWith(ArrowMessages.FILE_MAGIC + "\0\0")
        || input.startsWith("\u00ff\u00ff\u00ff\u00ff")
        || (input.extension().matches("arrows?") && !Text.matches(input));
  }

  public ArrowTable(Input input) throws IOException {
    this.input = input;
    input.own(() -> batchMemory.close());
    try {
      messages = new ArrowMessages(input);
      Schema schema = messages.schema();
      if (schema.endianness() != Endianness.Little) {
        throw input.bad("big-endian Arrow data is not read; save it as Parquet");
      }
      Set<String> paths = new LinkedHashSet<>();
      for (int i = 0; i < schema.fieldsLength(); i++) {
        fields.add(schema.fields(i));
        survey(fields.getLast(), "", 0, paths);
      }
      names = List.copyOf(paths);
    } catch (RuntimeException e) {
      throw damaged("", e);
    }
  }

  /** Checks a field against the limits, and adds its columns to the paths unless they are null. */
  private void survey(Field field, String prefix, int depth, @Nullable Set<String> paths)
      throws BadInputException {
    String path = prefix + Objects.requireNonNullElse(field.name(), "");
    nameChars += path.length();
    if (++fieldCount > Limits.COLUMNS
        || nameChars > Limits.RECORD_LENGTH
        || depth > Limits.NESTING) {
      throw input.bad(
          "the schema has "
              + Limits.tooManyColumns()
              + ", is nested deeper than "
              + Limits.NESTING
              + " levels, or is "
              + Limits.tooLong());
    }
    if (field.typeType() < Type.Null || field.typeType() > Type.LargeListView) {
      throw input.bad("column " + Messages.quote(path) + " has an unknown Arrow type");
    }
    if (field.dictionary() != null) {
      dictionaryFields.put(field.dictionary().id(), field);
    }
    boolean isStruct = ArrowArray.isStruct(field);
    if (paths != null && !isStruct && !paths.add(path)) {
      throw input.bad("two columns are called " + Messages.quote(path));
    }
    for (int i = 0; i < field.childrenLength(); i++) {
      survey(field.children(i), path + ".", depth + 1, isStruct ? paths : null);
    }
  }

  @Override
  public @Nullable Row next() throws IOException {
    try {
      while (inBatch >= batchRows && !ended) {
        readMessage();
      }
      if (ended) {
        return null;
      }
      List<@Nullable Object> cells = new ArrayList<>(names.size());
      columns.forEach(column -> column.addCells(inBatch, false, cells));
      inBatch++;
      row++;
      return new Row(names, cells, 0);
    } catch (RuntimeException e) {
      throw damaged("row " + (row + 1) + ": ", e);
    }
  }

  private void readMessage() throws IOException {
    progressBefore = messages.progress();
    ArrowMessages.Framed message = messages.next();
    if (message == null) {
      ended = true;
      return;
    }
    switch (message.header().headerType()) {
      case MessageHeader.RecordBatch -> readRecords(message);
      case MessageHeader.DictionaryBatch -> readDictionary(message);
      default ->
          throw input.badRow(row + 1, 0, "the Arrow data goes on with something other than rows");
    }
  }

  private void readRecords(ArrowMessages.Framed message) throws IOException {
    RecordBatch header = (RecordBatch) message.header().header(new RecordBatch());
    batchMemory.close();
    batchMemory = Arena.ofShared();
    ArrowBatch batch = new ArrowBatch(message, header, dictionaries, batchMemory);
    columns.clear();
    for (Field field : fields) {
      columns.add(batch.next(field));
    }
    batchRows = Objects.checkIndex(Math.toIntExact(header.length()), Integer.MAX_VALUE);
    inBatch = 0;
  }

  private void readDictionary(ArrowMessages.Framed message) throws IOException {
    DictionaryBatch header = (DictionaryBatch) message.header().header(new DictionaryBatch());
    Field field = Objects.requireNonNull(dictionaryFields.get(header.id()));
    ArrowArray values =
        new ArrowBatch(message, header.data(), dictionaries, Arena.ofAuto()).nextValues(field);
    if (!header.isDelta()) {
      dictionaries.remove(header.id());
    }
    dictionaries.computeIfAbsent(header.id(), absent -> new ArrayList<>()).add(values);
  }

  /** Headers are followed without a check of their own, so a false one fails as a bad index. */
  private BadInputException damaged(String where, RuntimeException failure) {
    return input.bad(
        where + "the Arrow data is damaged: its headers do not fit its contents", failure);
  }

  @Override
  public boolean hasHeader() {
    return true;
  }

  @Override
  public double progress() {
    return progressBefore
        + (messages.progress() - progressBefore) * inBatch / Math.max(1, batchRows);
  }
}
