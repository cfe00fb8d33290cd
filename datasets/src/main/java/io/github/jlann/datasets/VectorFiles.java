package io.github.jlann.datasets;

import io.github.jlann.datasets.internal.CheckedRows;
import io.github.jlann.datasets.internal.FloatReader;
import io.github.jlann.datasets.internal.write.AtomicVectorWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens and creates vector files. {@code docs/file-formats.md} lists the formats and limits. */
public final class VectorFiles {
  private VectorFiles() {}

  /**
   * Opens a file, a folder of shards or, for the path {@code -}, standard input. The format follows
   * from the content first and the name second.
   *
   * @throws BadInputException if the input is missing, unreadable, malformed or ambiguous
   */
  public static VectorReader open(Path path, ReadOptions options) throws IOException {
    return new FloatReader(CheckedRows.open(path, options.hints()));
  }

  /**
   * Starts a file in the format of its extension: fvecs, fbin, npy, csv, jsonl or ndjson.
   *
   * @param notes hears when the format drops ids or metadata
   * @throws BadInputException if the extension is none of these or the file cannot be created
   */
  public static VectorWriter create(Path path, Consumer<String> notes) throws IOException {
    return AtomicVectorWriter.create(path, notes);
  }

  /** Reads all vectors and ids of an input into memory. */
  public static VectorSet readAll(Path path, ReadOptions options) throws IOException {
    List<float[]> vectors = new ArrayList<>();
    List<@Nullable String> ids = new ArrayList<>();
    try (VectorReader reader = open(path, options)) {
      for (VectorRow row = reader.next(); row != null; row = reader.next()) {
        vectors.add(row.vector());
        ids.add(row.id());
      }
    }
    return new VectorSet(vectors.toArray(float[][]::new), ids);
  }
}
