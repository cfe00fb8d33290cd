package io.github.jlann.store;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.internal.codec.FittingFactory;
import io.github.jlann.store.internal.codec.SegmentFactory;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.MergeTrigger;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.DataAccessHint;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.FilterIndexInput;
import org.apache.lucene.store.FilterIndexOutput;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.tests.util.LuceneTestCase;

/** How a merge reads, how soon it stops when it is aborted, and what it leaves behind. */
public class LuceneMergeTest extends LuceneTestCase {
  private static final float[][] ROWS = Data.clustered(2100, 64, 1);
  private static final SegmentOptions OPTIONS =
      QueryAccess.get().options(VectorIndex.builder().sketchDimension(32), Geometry.EUCLIDEAN);
  private static final SegmentFactory FITTING =
      new FittingFactory(unused -> OPTIONS, new Workers(1));

  private MergePolicy.OneMerge running;

  /** A writer with two segments, whose merges run on this thread. */
  private IndexWriter writer(Directory directory, SegmentFactory factory) throws IOException {
    SerialMergeScheduler scheduler =
        new SerialMergeScheduler() {
          @Override
          public synchronized void merge(MergeSource source, MergeTrigger trigger)
              throws IOException {
            while ((running = source.getNextMerge()) != null) {
              source.merge(running);
            }
          }
        };
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setCodec(new JlannVectorsFormat(factory).toCodec())
            .setMergeScheduler(scheduler)
            .setUseCompoundFile(false)
            .setMaxBufferedDocs(ROWS.length / 2);
    IndexWriter writer = new IndexWriter(directory, config);
    for (float[] row : ROWS) {
      writer.addDocument(List.of(new KnnFloatVectorField("vector", row)));
    }
    return writer;
  }

  public void testAnAbortedMergeWritesNoMore() throws IOException {
    for (String extension : List.of(".vec", ".jld")) {
      AtomicInteger writesAfterAbort = new AtomicInteger();
      Consumer<IndexOutput> afterWrite =
          out -> {
            if (running != null && running.isAborted()) {
              writesAfterAbort.incrementAndGet();
            } else if (running != null
                && out.getName().endsWith(extension)
                && out.getFilePointer() > 1000) {
              running.setAborted();
            }
          };
      try (Directory directory = watchingWrites(afterWrite);
          IndexWriter writer = writer(directory, FITTING)) {
        writer.forceMerge(1, false);
        assertEquals(0, writesAfterAbort.get());
        try (DirectoryReader reader = DirectoryReader.open(writer)) {
          assertEquals(2, reader.leaves().size());
          assertEquals(ROWS.length, reader.numDocs());
        }
      }
    }
  }

  private static Directory watchingWrites(Consumer<IndexOutput> afterWrite) {
    return new FilterDirectory(new ByteBuffersDirectory()) {
      @Override
      public IndexOutput createOutput(String name, IOContext context) throws IOException {
        return new FilterIndexOutput(name, name, in.createOutput(name, context)) {
          @Override
          public void writeBytes(byte[] bytes, int offset, int length) throws IOException {
            out.writeBytes(bytes, offset, length);
            if (name.contains("Jlann")) {
              afterWrite.accept(out);
            }
          }
        };
      }
    };
  }

  public void testAnAbortEndsTheBuildAndEveryBuildFreesItsMemory() throws IOException {
    List<MemorySegment.Scope> memories = new ArrayList<>();
    List<CalibratedSegment> completed = new ArrayList<>();
    SegmentFactory aborting =
        (field, rows, context) -> {
          memories.add(context.storage().allocate(1).scope());
          if (running != null) {
            running.setAborted();
          }
          completed.add(FITTING.build(field, rows, context));
          return completed.getLast();
        };
    try (Directory directory = new ByteBuffersDirectory();
        IndexWriter writer = writer(directory, aborting)) {
      writer.forceMerge(1, false);
      assertEquals("two flushes and a merge began", 3, memories.size());
      assertEquals("only the flushes ended", 2, completed.size());
      assertTrue(memories.stream().noneMatch(MemorySegment.Scope::isAlive));
      assertFalse(completed.getFirst().segment().sketched().cells().codes().scope().isAlive());
    }
  }

  public void testABuildChecksForAnAbortEveryFewRows() {
    // The first options store their sketches; the second measure the contrast, and choose.
    for (SegmentOptions options :
        List.of(OPTIONS, QueryAccess.get().options(VectorIndex.builder(), Geometry.EUCLIDEAN))) {
      CountingRows rows = new CountingRows(Data.clustered(2100, 256, 1));
      CheckedRows checked = CheckedRows.inPlace(rows, Geometry.EUCLIDEAN, new Workers(1));
      rows.sinceCheck = 0;
      rows.mostBetweenChecks = 0;
      Workers workers = new Workers(1).cancelledBy(() -> rows.sinceCheck = 0);
      assertNotNull(
          new SegmentBuilder(options, workers, Storage.MEMORY, unused -> {})
              .build(checked)
              .sketched());
      assertTrue("read " + rows.mostBetweenChecks, rows.mostBetweenChecks <= 128);
    }
  }

  private static final class CountingRows implements RawRows {
    private final float[][] rows;
    int sinceCheck;
    int mostBetweenChecks;

    CountingRows(float[][] rows) {
      this.rows = rows;
    }

    @Override
    public int count() {
      return rows.length;
    }

    @Override
    public int dimension() {
      return rows[0].length;
    }

    @Override
    public long sizeInBytes() {
      return (long) count() * rowBytes();
    }

    @Override
    public void get(int row, float[] out) {
      mostBetweenChecks = Math.max(mostBetweenChecks, ++sinceCheck);
      System.arraycopy(rows[row], 0, out, 0, Math.min(dimension(), out.length));
    }
  }

  /** Lucene 10.5 changes the hint of the open file for a merge, and 10.6 opens the file again. */
  public void testSearchesReadAtRandomAndMergesInSequence() throws IOException {
    List<DataAccessHint> hints = new ArrayList<>();
    MMapDirectory mapped = new MMapDirectory(createTempDir());
    mapped.setReadAdvice(MMapDirectory.ADVISE_BY_CONTEXT);
    Directory watched =
        new FilterDirectory(mapped) {
          @Override
          public IndexInput openInput(String name, IOContext context) throws IOException {
            IndexInput input = in.openInput(name, context);
            if (!name.startsWith("_0") || !name.endsWith(".vec")) {
              return input;
            }
            context.hints(DataAccessHint.class).forEach(hints::add);
            return new FilterIndexInput(name, input) {
              @Override
              public void updateIOContext(IOContext updated) {
                updated.hints(DataAccessHint.class).forEach(hints::add);
              }

              @Override
              public boolean isEfficientFor(IOContext other) {
                return false;
              }

              @Override
              public IndexInput clone() {
                return in.clone();
              }
            };
          }
        };
    try (Directory directory = watched;
        IndexWriter writer =
            writer(directory, (field, rows, context) -> CalibratedSegment.uncoded(rows, OPTIONS))) {
      hints.clear();
      try (DirectoryReader unused = DirectoryReader.open(writer)) {
        assertEquals(List.of(DataAccessHint.RANDOM), hints);
        writer.forceMerge(1);
        assertTrue(hints.toString(), hints.contains(DataAccessHint.SEQUENTIAL));
      }
    }
  }
}
