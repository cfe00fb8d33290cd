package io.github.jlann.cli.internal.copy;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.VectorWriter;
import io.github.jlann.datasets.internal.FloatReader;
import io.github.jlann.datasets.internal.sparse.SparseRow;
import io.github.jlann.embed.Transform;
import io.github.jlann.eval.internal.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Streams sparse rows through a transform, in batches of bounded size on all its threads. */
final class SparseEmbedding {
  private static final int MAX_BATCH_ROWS = 2048;

  /** The most nonzeros and outputs of a batch, unless one row has more. */
  private static final int MAX_BATCH_VALUES = 1 << 20;

  private final Path file;
  private final FloatReader reader;
  private final VectorWriter writer;
  private final Progress progress;
  private long written;

  SparseEmbedding(Path file, FloatReader reader, VectorWriter writer, Progress progress) {
    this.file = file;
    this.reader = reader;
    this.writer = writer;
    this.progress = progress;
  }

  /** Writes the images of all rows, and counts them. */
  long run(VectorCopy.Transforms transforms) throws IOException {
    List<SparseRow> batch = read();
    if (batch.isEmpty()) {
      throw new BadInputException(file + ": it holds no vectors");
    }
    int dimension = batch.getFirst().dimension();
    double nonzeros = batch.stream().mapToInt(row -> row.columns().length).average().orElseThrow();
    Transform transform = transforms.forRows(dimension, Math.max(1, (int) Math.round(nonzeros)));
    if (transform.inputDimension() != dimension) {
      throw new BadInputException(
          "%s: it has %s columns, but the transform takes %s; name those of an svmlight file with --vector-column FIRST..LAST"
              .formatted(file, dimension, transform.inputDimension()));
    }
    int step = MAX_BATCH_VALUES / transform.outputDimension();
    for (; !batch.isEmpty(); batch = read()) {
      for (int from = 0; from < batch.size(); from += step) {
        write(transform, batch.subList(from, Math.min(batch.size(), from + step)));
      }
    }
    return written;
  }

  private List<SparseRow> read() throws IOException {
    List<SparseRow> batch = new ArrayList<>();
    for (int values = 0; values < MAX_BATCH_VALUES && batch.size() < MAX_BATCH_ROWS; ) {
      SparseRow row = reader.nextSparse();
      if (row == null) {
        break;
      }
      batch.add(row);
      values += row.values().length;
    }
    return batch;
  }

  private void write(Transform transform, List<SparseRow> rows) throws IOException {
    float[][] images;
    try {
      images =
          transform.applyAllSparse(
              rows.stream().map(SparseRow::columns).toArray(int[][]::new),
              rows.stream().map(SparseRow::values).toArray(float[][]::new));
    } catch (IllegalArgumentException e) {
      if (rows.size() == 1) {
        throw new BadInputException(
            file + ": row " + (written + 1) + " is too large: its image overflows a float", e);
      }
      // One at a time, the rows show which of them it is.
      for (SparseRow row : rows) {
        write(transform, List.of(row));
      }
      return;
    }
    for (int i = 0; i < images.length; i++) {
      writer.write(VectorRow.of(null, images[i], rows.get(i).metadata()));
    }
    written += images.length;
    progress.report("Writing", reader.progress());
  }
}
