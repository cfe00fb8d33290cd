package io.github.jlann.index.internal.build;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.build.graph.GraphBuilder;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.memory.Allocator;
import org.jspecify.annotations.Nullable;

/** The points that a table is built from, and their sketches. */
final class Sketches {
  private static final int BLOCKS_PER_TASK = 8;
  private static final int COPIES_PER_TASK = 512;

  /** A rotation's sketches are stored up to this size, which covers Lucene's usual flush. */
  private static final long MAX_STORED_ROTATIONS = 32 << 20;

  private record Embedding(Frame frame, TransformSpec transform, LinearMap map) {}

  private final RawRows source;

  /** Null if the source holds sketches, which are then their own points. */
  private final @Nullable Embedding embedding;

  /** Null where a sketch is made again whenever it is read. */
  private final @Nullable RawRows stored;

  /** Checked at every read, because one cell may hold any share of the rows. */
  private final Runnable cancellation;

  private Sketches(
      RawRows source,
      @Nullable Embedding embedding,
      @Nullable RawRows stored,
      Runnable cancellation) {
    assert embedding != null || stored != null : "sketches are either stored or computed";
    this.source = source;
    this.embedding = embedding;
    this.stored = stored;
    this.cancellation = cancellation;
  }

  /** Wraps vectors that need no transform, such as centroids: each is both point and sketch. */
  static Sketches of(FloatRows sketches) {
    return new Sketches(sketches, null, sketches, () -> {});
  }

  /**
   * Takes every row through the frame and the transform, in blocks. A rotation's sketches are
   * stored only for a small segment, because computing them again is cheaper than a second copy of
   * much data.
   */
  static Sketches embed(
      RawRows raw,
      Frame frame,
      TransformSpec transform,
      LinearMap map,
      Storage storage,
      Workers workers) {
    Embedding embedding = new Embedding(frame, transform, map);
    int rowBytes = transform.outputs() * Float.BYTES;
    if (transform.isRotation()
        && (long) raw.count() * rowBytes
            > Math.min(MAX_STORED_ROTATIONS, storage.largestInMemory())) {
      return new Sketches(raw, embedding, null, workers.cancellation());
    }
    Storage.Run stored = storage.newRun((long) raw.count() * rowBytes);
    int task = BLOCKS_PER_TASK * map.blockRows();
    int windowRows = Math.ceilDiv(Math.ceilDiv(storage.windowBytes(), rowBytes), task) * task;
    for (int first = 0; first < raw.count(); ) {
      int count = Math.min(windowRows, raw.count() - first);
      FloatRows window =
          new FloatRows(stored.nextWindow((long) count * rowBytes), count, transform.outputs());
      int firstRow = first;
      workers.forEach(count, task, () -> embedder(raw, firstRow, embedding, window, workers));
      first += count;
    }
    return new Sketches(
        raw, embedding, stored.toRows(raw.count(), transform.outputs()), workers.cancellation());
  }

  private static Workers.Range embedder(
      RawRows raw, int firstRow, Embedding embedding, FloatRows window, Workers workers) {
    int blockRows = embedding.map().blockRows();
    LinearMap.Block block = embedding.map().newBlock(blockRows);
    float[] point = new float[raw.dimension()];
    return (from, to) -> {
      for (int first = from; first < to; first += blockRows) {
        workers.checkCancelled();
        int count = Math.min(blockRows, to - first);
        for (int i = 0; i < count; i++) {
          embedding.frame().read(raw, firstRow + first + i, point);
          block.load(i, point);
        }
        Matrix images = block.finish(count);
        for (int i = 0; i < count; i++) {
          window.set(first + i, images.values(), images.at(i));
        }
      }
    };
  }

  /** Whether a sketch is made again whenever it is read. */
  boolean areRecomputed() {
    return stored == null;
  }

  /** A copy of the first coordinates of some sketches, which are numbered by their position. */
  Sketches copyOf(int[] ids, int coordinates, Allocator allocator, Workers workers) {
    FloatRows copy = FloatRows.allocate(ids.length, coordinates, allocator);
    workers.forEach(
        ids.length,
        COPIES_PER_TASK,
        () -> {
          Reader reader = new Reader();
          float[] sketch = new float[coordinates];
          return (from, to) -> {
            for (int i = from; i < to; i++) {
              reader.readSketch(ids[i], sketch);
              copy.set(i, sketch, 0);
            }
          };
        });
    return new Sketches(copy, null, copy, cancellation);
  }

  int count() {
    return source.count();
  }

  int pointDimension() {
    return source.dimension();
  }

  int dimension() {
    return embedding == null ? source.dimension() : embedding.transform().outputs();
  }

  /** Whether distances between sketches equal those between points. */
  boolean standForPoints() {
    return embedding == null || embedding.transform().isRotation();
  }

  /** The metric of the keys. */
  Geometry geometry() {
    return embedding == null ? Geometry.EUCLIDEAN : embedding.frame().geometry();
  }

  GraphBuilder.SketchReader newGraphReader() {
    Reader reader = new Reader();
    float[] point = new float[pointDimension()];
    return (row, sketch) -> {
      if (stored == null || !geometry().hasDistanceKeys()) {
        reader.readPoint(row, point);
      }
      reader.readSketch(row, point, sketch);
      return reader.alongMean(point);
    };
  }

  /** Reads on one thread. An array that is shorter than a sketch gets its first coordinates. */
  final class Reader {
    private final LinearMap.@Nullable Block block =
        embedding == null ? null : embedding.map().newBlock(1);
    private final float[] scratch = new float[source.dimension()];

    void readPoint(int id, float[] point) {
      cancellation.run();
      if (embedding == null) {
        source.get(id, point);
      } else {
        embedding.frame().read(source, id, point);
      }
    }

    void readSketch(int id, float[] sketch) {
      if (stored == null) {
        readPoint(id, scratch);
      } else {
        cancellation.run();
      }
      readSketch(id, scratch, sketch);
    }

    /** As {@link #readSketch(int, float[])}, when the point is at hand. */
    void readSketch(int id, float[] point, float[] sketch) {
      if (stored == null) {
        sketch(point, sketch);
      } else {
        stored.get(id, sketch);
      }
    }

    /** Makes the sketch of any point. */
    void sketch(float[] point, float[] sketch) {
      int length = Math.min(sketch.length, dimension());
      if (block == null) {
        System.arraycopy(point, 0, sketch, 0, length);
      } else {
        block.load(0, point);
        System.arraycopy(block.finish(1).values(), 0, sketch, 0, length);
      }
    }

    float alongMean(float[] point) {
      return embedding == null || geometry().hasDistanceKeys()
          ? 0
          : (float) embedding.frame().alongMean(point);
    }
  }
}
