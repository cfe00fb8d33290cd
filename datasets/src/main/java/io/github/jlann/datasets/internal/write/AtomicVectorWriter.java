package io.github.jlann.datasets.internal.write;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.VectorWriter;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** Checks rows, encodes them into a pending file, and moves that into place on commit. */
public final class AtomicVectorWriter implements VectorWriter {
  private final PendingFile file;
  private final RowEncoder encoder;
  private long rows;
  private int dimension;
  private boolean writable = true;

  private AtomicVectorWriter(PendingFile file, RowEncoder encoder) {
    this.file = file;
    this.encoder = encoder;
  }

  public static VectorWriter create(Path path, Consumer<String> listener) throws IOException {
    return create(path, Set.of(), false, listener);
  }

  /**
   * For rows that have been seen before.
   *
   * @param keys metadata keys that get a column even if the first rows lack them
   * @param withTexts whether CSV and JSON Lines get the column {@code text}
   */
  public static VectorWriter create(
      Path path, Set<String> keys, boolean withTexts, Consumer<String> listener)
      throws IOException {
    Consumer<String> notes = note -> listener.accept(Messages.oneLine(path + ": " + note));
    String name = path.toString().toLowerCase(Locale.ROOT);
    Function<PendingFile, RowEncoder> format =
        switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
          case ".fvecs" -> file -> new BinaryEncoder(file, BinaryEncoder.Format.FVECS, notes);
          case ".fbin" -> file -> new BinaryEncoder(file, BinaryEncoder.Format.FBIN, notes);
          case ".npy" -> file -> new BinaryEncoder(file, BinaryEncoder.Format.NPY, notes);
          case ".csv" ->
              file -> new CsvEncoder(file.stream(), new TextLimits(path), keys, withTexts, notes);
          case ".jsonl", ".ndjson" ->
              file -> new JsonLinesEncoder(file.stream(), new TextLimits(path), withTexts);
          default ->
              throw new BadInputException(
                  path + ": the name must end in .fvecs, .fbin, .npy, .csv or .jsonl");
        };
    PendingFile file = pending(path);
    return new AtomicVectorWriter(file, format.apply(file));
  }

  /** Starts a file that the user has named, so a failure is bad input. */
  public static PendingFile pending(Path path) throws BadInputException {
    try {
      return PendingFile.create(path);
    } catch (IOException e) {
      throw new BadInputException(path + ": cannot be written: " + Messages.cause(e), e);
    }
  }

  @Override
  public void write(VectorRow row) throws IOException {
    checkWritable();
    checkVector(row.vector());
    writable = false; // stays so if the row is left half written
    encoder.write(row);
    writable = true;
    dimension = row.vector().length;
    rows++;
  }

  private void checkVector(float[] vector) {
    if (vector.length == 0
        || vector.length > Limits.DIMENSION
        || (rows > 0 && vector.length != dimension)) {
      throw new IllegalArgumentException(
          "row "
              + (rows + 1)
              + " has "
              + vector.length
              + " values; expected "
              + (rows > 0 ? dimension : "1 to " + Limits.DIMENSION));
    }
    for (float value : vector) {
      if (!Float.isFinite(value)) {
        throw new IllegalArgumentException("row " + (rows + 1) + " holds " + value);
      }
    }
  }

  @Override
  public void commit() throws IOException {
    checkWritable();
    writable = false;
    encoder.finish(rows, dimension);
    file.commit();
  }

  private void checkWritable() {
    if (!writable) {
      throw new IllegalStateException("the writer is committed, is closed or has failed");
    }
  }

  @Override
  public void close() throws IOException {
    writable = false;
    file.close();
  }
}
