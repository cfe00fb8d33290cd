package io.github.jlann.datasets.internal;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Hints;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.RawRow;
import io.github.jlann.datasets.internal.io.RowSource;
import io.github.jlann.datasets.internal.sparse.SparseRow;
import io.github.jlann.datasets.internal.sparse.SparseRows;
import io.github.jlann.datasets.internal.table.TableRows;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows of a file or folder, all of one dimension, with every failure worded for the user. */
public final class CheckedRows implements Closeable {
  private final Path path;
  private final List<Path> files;
  private final Hints hints;
  private final Set<String> notesOfShards = new HashSet<>();
  private int shard;
  private Input input;
  private RowSource source;
  private long row;
  private long skipped;
  private int dimension;
  private boolean ended;

  private CheckedRows(Path path, List<Path> files, Hints hints) throws IOException {
    this.path = path;
    this.files = files;
    this.hints = hints;
    openShard();
  }

  public static CheckedRows open(Path path, Hints hints) throws IOException {
    boolean folder = !path.toString().equals("-") && Files.isDirectory(path);
    return new CheckedRows(path, folder ? Shards.list(path, hints) : List.of(path), hints);
  }

  private void openShard() throws IOException {
    Path file = files.get(shard);
    row = 0;
    try {
      input = Input.open(file, files.size() == 1 ? hints : hints.withNotes(this::noteOnce));
    } catch (IOException e) {
      throw new BadInputException(file + ": " + Messages.cause(e), e);
    }
    try {
      source = Formats.open(input);
      if (hints.wantsMetadataOnly() && !(source instanceof TableRows)) {
        throw input.bad("it is not a table of ids and metadata");
      }
      if (hints.textColumn() != null && !(source instanceof TableRows)) {
        throw input.bad("has no column " + Messages.quote(hints.textColumn()) + ", nor any other");
      }
    } catch (IOException | RuntimeException e) {
      input.close();
      throw worded("", e);
    }
  }

  private void noteOnce(String note) {
    if (notesOfShards.add(note.replace(files.get(shard).toString(), ""))) {
      hints.notes().accept(note);
    }
  }

  // The format libraries report damaged files with all kinds of unchecked exceptions.
  private BadInputException worded(String where, Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException bad) {
        return bad;
      }
      // Nothing is wrong with a file whose pages are too large for the heap.
      if (cause instanceof OutOfMemoryError full) {
        throw full;
      }
    }
    return input.bad(where + "cannot be read: " + Messages.cause(failure), failure);
  }

  /** Returns the next row, or null after the last. */
  public @Nullable RawRow next() throws IOException {
    while (!ended) {
      RawRow next;
      try {
        next = source.next();
      } catch (IOException | RuntimeException e) {
        throw worded("row " + (row + 1) + ": ", e);
      }
      if (next != null) {
        row++;
        if (source.hasVectors()) {
          if (next.values().length == 0 && hints.skipsMissing()) {
            skipped++;
            continue;
          }
          checkDimension(next.values().length);
        }
        boolean dropId = hints.refusesIds() || (files.size() > 1 && source.idsAreRowNumbers());
        return dropId ? new RawRow(null, next.values(), next.metadata(), next.text()) : next;
      }
      endShard();
    }
    return null;
  }

  boolean isSparse() {
    return source instanceof SparseRows;
  }

  /** Returns the next row of an input that {@link #isSparse}, or null after the last. */
  @Nullable SparseRow nextSparse() throws IOException {
    while (!ended) {
      if (!(source instanceof SparseRows sparse)) {
        throw input.bad("it is dense, but the shards before it are sparse");
      }
      SparseRow next;
      try {
        next = sparse.nextSparse();
      } catch (IOException | RuntimeException e) {
        throw worded("row " + (row + 1) + ": ", e);
      }
      if (next != null) {
        row++;
        checkDimension(next.dimension());
        return next;
      }
      endShard();
    }
    return null;
  }

  private void endShard() throws IOException {
    ended = shard + 1 == files.size();
    if (!ended) {
      input.close();
      shard++;
      openShard();
    } else if (skipped > 0) {
      reportSkipped();
    }
  }

  private void reportSkipped() throws BadInputException {
    String name = files.size() == 1 ? input.name() : path.toString();
    if (dimension == 0) {
      throw new BadInputException(name + ": no row has a vector");
    }
    String rows = skipped == 1 ? "1 row" : skipped + " rows";
    hints.notes().accept(Messages.oneLine(name + ": skipped " + rows + " without a vector"));
  }

  private void checkDimension(int length) throws BadInputException {
    if (length == 0) {
      throw bad("the vector is empty");
    }
    if (length > Limits.DIMENSION) {
      throw bad(Limits.tooWide(length));
    }
    if (dimension != 0 && length != dimension) {
      throw bad("has " + length + " values, but the rows before it have " + dimension);
    }
    dimension = length;
  }

  /** Narrows the row that {@link #next} just returned to finite floats. */
  float[] toFloats(RawRow current) throws BadInputException {
    double[] values = current.values();
    float[] floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) values[i];
      if (!Float.isFinite(floats[i])) {
        throw bad("value " + (i + 1) + " is " + Messages.noFloat(values[i]));
      }
    }
    return floats;
  }

  /** Narrows the row that {@link #next} just returned to ints, exactly. */
  int[] toInts(RawRow current) throws BadInputException {
    double[] values = current.values();
    int[] ints = new int[values.length];
    for (int i = 0; i < ints.length; i++) {
      ints[i] = (int) values[i];
      if (ints[i] != values[i]) {
        throw bad("value " + (i + 1) + " is " + values[i] + ", not a row number");
      }
    }
    return ints;
  }

  private BadInputException bad(String cause) {
    return input.badRow(row, source.line(), cause);
  }

  public double progress() {
    double ofShard = Double.isNaN(source.progress()) ? input.progress() : source.progress();
    return ended ? 1 : (shard + ofShard) / files.size();
  }

  @Override
  public void close() throws IOException {
    input.close();
  }
}
