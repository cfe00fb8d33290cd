package io.github.jlann.store.internal.session;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.folder.SampleFile;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.text.Analyzers;
import io.github.jlann.store.internal.write.Changes;
import io.github.jlann.store.internal.write.FlushPolicy;
import io.github.jlann.store.internal.write.Recalibration;
import io.github.jlann.store.internal.write.StoreWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.apache.lucene.util.IOUtils;

/**
 * Moves a {@link VectorIndex} to disk and back, with its cells, codes and calibration as they are.
 */
public final class SavedIndexes {
  private SavedIndexes() {}

  public static void save(VectorIndex index, StoreFolder folder) throws IOException {
    try {
      QueryAccess.get()
          .whileOpen(
              index,
              segment -> {
                try {
                  save(segment, folder);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void save(CalibratedSegment segment, StoreFolder folder) throws IOException {
    folder.checkVacant();
    StoreWriter writer =
        new StoreWriter(
            folder,
            false,
            stored -> StoreState.fresh(stored, segment.options(), folder),
            Analyzers.BUILT_IN,
            new FlushPolicy(),
            opened -> (field, unused, context) -> segment);
    try {
      float[][] sample = segment.sample();
      if (sample != null) {
        // The store is still empty, so nothing is measured again.
        new Recalibration(writer, sample, Workers.all()).apply();
      }
      PrimitiveIterator.OfInt rows = IntStream.range(0, segment.segment().raw().count()).iterator();
      new Changes(writer)
          .loadAsStored(() -> rows.hasNext() ? entryOf(segment, rows.nextInt()) : null);
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, () -> writer.close(false));
      throw t;
    }
    writer.close(true);
  }

  private static Entry entryOf(CalibratedSegment segment, int row) {
    return Entry.of(Integer.toString(row), View.vector(segment, row));
  }

  public static VectorIndex map(StoreFolder folder) throws IOException {
    Session session = Session.reading(folder, any -> {});
    try {
      CalibratedSegment mapped = session.read(view -> withSample(onlySegment(view, folder), view));
      return QueryAccess.get()
          .index(
              mapped,
              Workers.all(),
              () -> IOUtils.closeWhileHandlingException(() -> session.close(false)),
              () -> verify(session));
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, () -> session.close(false));
      throw t;
    }
  }

  /** Runs before a mapped index is saved, which gives its bytes a fresh checksum. */
  private static void verify(Session session) {
    try {
      session.visit(View::verify);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static CalibratedSegment withSample(CalibratedSegment stored, View view)
      throws IOException {
    return stored.withSample(
        SampleFile.read(view.reader().directory(), view.state().calibration()));
  }

  private static CalibratedSegment onlySegment(View view, StoreFolder folder) throws IOException {
    if (!view.state().idsAreRows()) {
      throw new FileSystemException(
          folder.path().toString(),
          null,
          "has ids that are not its row numbers; open it as a VectorStore");
    }
    return view.leaves().isEmpty()
        ? CalibratedSegment.uncoded(FloatRows.allocate(0, 0), view.state().options())
        : view.leaves().getFirst().segment();
  }
}
