package io.github.jlann.cli.internal.copy;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.VectorReader;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.VectorWriter;
import io.github.jlann.datasets.internal.FloatReader;
import io.github.jlann.embed.Transform;
import io.github.jlann.eval.internal.Progress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Streams one vector file into another, with ids and metadata. A failure leaves no output. */
public final class VectorCopy {
  private final Path in;
  private final Path out;
  private final ReadOptions options;
  private final Consumer<String> notes;
  private final Progress progress;

  public VectorCopy(
      Path in, Path out, ReadOptions options, Consumer<String> notes, Progress progress) {
    this.in = in;
    this.out = out;
    this.options = options;
    this.notes = notes;
    this.progress = progress;
  }

  /** Makes the transform for a file's rows. */
  public interface Transforms {
    /**
     * {@code nonzeros} is the mean of the first rows if they are sparse, and 0 if they are dense.
     */
    Transform forRows(int dimension, int nonzeros);
  }

  private interface Job {
    long run(VectorReader reader, VectorWriter writer) throws IOException;
  }

  /** Copies the vectors as they are, and counts them. */
  public long convert() throws IOException {
    return copy((reader, writer) -> pipe(reader, writer, unused -> Iterator::forEachRemaining));
  }

  /** Copies the vectors through the transform that is made for them. */
  public long embed(Transforms transforms) throws IOException {
    return copy(
        (reader, writer) ->
            reader instanceof FloatReader rows && rows.isSparse()
                ? new SparseEmbedding(in, rows, writer, progress).run(transforms)
                : pipe(reader, writer, dimension -> transforms.forRows(dimension, 0)::applyAll));
  }

  private long copy(Job job) throws IOException {
    try (VectorReader reader = VectorFiles.open(in, options);
        VectorWriter writer = VectorFiles.create(out, notes)) {
      long rows = job.run(reader, writer);
      writer.commit();
      return rows;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private long pipe(
      VectorReader reader,
      VectorWriter writer,
      IntFunction<BiConsumer<Iterator<float[]>, Consumer<float[]>>> stages)
      throws IOException {
    VectorRow first = reader.next();
    if (first == null) {
      throw new BadInputException(in + ": it holds no vectors");
    }
    Pipe pipe = new Pipe(reader, writer, first);
    BiConsumer<Iterator<float[]>, Consumer<float[]>> stage = stages.apply(first.vector().length);
    try {
      stage.accept(pipe, pipe::write);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(in + ": " + e.getMessage(), e);
    }
    return pipe.written;
  }

  /** Hands vectors out, and gives each one that comes back its row's id and metadata. */
  private final class Pipe implements Iterator<float[]> {
    private final VectorReader reader;
    private final VectorWriter writer;
    private final Queue<VectorRow> underWay = new ArrayDeque<>();
    private @Nullable VectorRow next;
    private long written;

    Pipe(VectorReader reader, VectorWriter writer, VectorRow first) {
      this.reader = reader;
      this.writer = writer;
      next = first;
    }

    @Override
    public boolean hasNext() {
      return next != null;
    }

    @Override
    public float[] next() {
      VectorRow row = next;
      if (row == null) {
        throw new NoSuchElementException();
      }
      underWay.add(row);
      try {
        next = reader.next();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      progress.report("Writing", reader.progress());
      return row.vector();
    }

    void write(float[] vector) {
      VectorRow row = underWay.remove();
      try {
        writer.write(VectorRow.of(row.id(), vector, row.metadata()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      written++;
    }
  }
}
