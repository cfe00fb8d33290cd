package io.github.jlann.cli.internal.export;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.VectorWriter;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.write.AtomicVectorWriter;
import io.github.jlann.datasets.internal.write.PendingFile;
import io.github.jlann.eval.internal.Progress;
import io.github.jlann.store.Entry;
import io.github.jlann.store.Filter;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.parquet.hadoop.ParquetWriter;

/**
 * Streams the entries of a read-only store into a file, which appears whole or not at all, and
 * notes what its format cannot carry.
 */
public final class StoreExport {
  private enum Format {
    PARQUET,
    JSON_LINES,
    CSV,
    VECTORS_ONLY
  }

  @FunctionalInterface
  private interface Sink {
    void accept(Entry entry) throws IOException;
  }

  private final VectorStore store;
  private final Filter filter;
  private final Path file;
  private final Consumer<String> notes;
  private final Progress progress;
  private final Survey survey = new Survey();
  private long written;

  public StoreExport(
      VectorStore store, Filter filter, Path file, Consumer<String> notes, Progress progress) {
    this.store = store;
    this.filter = filter;
    this.file = file;
    this.notes = notes;
    this.progress = progress;
  }

  /** Writes the file, and returns the number of entries. */
  public long run() throws IOException {
    Format format = format();
    progress.report("Reading", Double.NaN);
    store.forEach(filter, survey);
    ExportedSettings settings = ExportedSettings.of(store.info());
    switch (format) {
      case PARQUET -> writeParquet(settings);
      case JSON_LINES, CSV -> writeText(format);
      case VECTORS_ONLY -> writeVectors();
    }
    List<String> flags = new ArrayList<>(settings.flags());
    if (survey.hasTexts() && format != Format.VECTORS_ONLY) {
      flags.add("--text-column text");
    }
    if (format != Format.PARQUET && !flags.isEmpty()) {
      note("for an index like this one, give 'jlann build' " + String.join(" ", flags));
    }
    return written;
  }

  private Format format() throws BadInputException {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
      case ".parquet" -> Format.PARQUET;
      case ".jsonl", ".ndjson" -> Format.JSON_LINES;
      case ".csv" -> Format.CSV;
      case ".fvecs", ".fbin", ".npy" -> Format.VECTORS_ONLY;
      default ->
          throw new BadInputException(
              file + ": the name must end in .parquet, .jsonl, .csv, .npy, .fvecs or .fbin");
    };
  }

  private void writeParquet(ExportedSettings settings) throws IOException {
    try (PendingFile pending = AtomicVectorWriter.pending(file)) {
      try (ParquetWriter<Entry> writer =
          ParquetEntryWriter.open(pending.flush(), survey, settings)) {
        forEach(writer::write);
      } catch (ParquetRuntimeException e) {
        // The library wraps a failure to write a page, as on a full disk.
        throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
      }
      pending.commit();
    }
    boolean allJson = survey.keys().size() > ParquetEntryWriter.MAX_KEYS;
    if (allJson) {
      note("with over " + ParquetEntryWriter.MAX_KEYS + " keys, metadata is one column of JSON");
    } else {
      noteKeys(
          survey.keysWhere(values -> values.type() == ValueType.JSON),
          "a column has one type, so values of several are written as JSON");
    }
    noteJsonStrings(values -> allJson || values.type() == ValueType.JSON);
  }

  private void writeText(Format format) throws IOException {
    try (VectorWriter writer =
        AtomicVectorWriter.create(file, survey.keys().keySet(), survey.hasTexts(), notes)) {
      forEach(
          entry -> {
            Map<String, Object> metadata = new LinkedHashMap<>();
            entry.metadata().forEach((key, value) -> metadata.put(key, widened(value)));
            writer.write(
                VectorRow.of(entry.id(), entry.vector(), metadata)
                    .withText(entry.text().orElse(null)));
          });
      writer.commit();
    }
    if (format == Format.CSV) {
      note(
          "CSV has no types and is read without the spaces around a cell, so some values may"
              + " change; .parquet and .jsonl keep them");
    }
    noteJsonStrings(unused -> true);
    noteKeys(
        survey.keysWhere(Survey.Values::resemblesVectors),
        "'jlann build' may leave out lists that look like vectors, unless they are in .parquet");
  }

  /** A metadata value in the four types that rows have. */
  private static Object widened(Object value) {
    return switch (value) {
      case List<?> items -> items.stream().map(StoreExport::widened).toList();
      case Integer number -> number.longValue();
      case Float number -> ValueType.toDouble(number);
      case Temporal time -> time.toString();
      default -> value;
    };
  }

  /** These formats have no ids, so a row's place is all that can tell which entry it is. */
  private void writeVectors() throws IOException {
    try (VectorWriter writer = AtomicVectorWriter.create(file, notes)) {
      Sink sink = entry -> writer.write(VectorRow.of(null, entry.vector(), Map.of()));
      if (survey.idsAreRowNumbers() && !survey.idsRise()) {
        for (long id = 0; id < survey.size(); id++) {
          write(store.get(Long.toString(id)).orElseThrow(), sink);
        }
      } else {
        forEach(sink);
      }
      writer.commit();
    }
    noteDropped(!survey.idsAreRowNumbers(), "ids");
    noteDropped(!survey.keys().isEmpty(), "metadata");
    noteDropped(survey.hasTexts(), "texts");
  }

  private void forEach(Sink sink) throws IOException {
    store.forEach(filter, entry -> write(entry, sink));
  }

  private void write(Entry entry, Sink sink) {
    try {
      sink.accept(entry);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    progress.report("Writing", (double) ++written / survey.size());
  }

  private void noteDropped(boolean present, String what) {
    if (present) {
      note("dropping the " + what + ", which it cannot hold; .parquet, .jsonl and .csv can");
    }
  }

  private void noteJsonStrings(Predicate<Survey.Values> isUntyped) {
    noteKeys(
        survey.keysWhere(isUntyped.and(Survey.Values::hasTimes)),
        "dates and times are written as ISO 8601 strings, which filters still compare by time");
    noteKeys(
        survey.keysWhere(isUntyped.and(Survey.Values::hasNonFinite)),
        "NaN and infinities do not read back as numbers");
  }

  private void noteKeys(List<String> keys, String loss) {
    if (!keys.isEmpty()) {
      note(loss + ": " + Messages.quoted(keys));
    }
  }

  private void note(String note) {
    notes.accept(file + ": " + note);
  }
}
