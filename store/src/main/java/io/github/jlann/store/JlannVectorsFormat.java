package io.github.jlann.store;

import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.AuditReport;
import io.github.jlann.query.IndexSettings;
import io.github.jlann.query.Precision;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.internal.codec.FittingFactory;
import io.github.jlann.store.internal.codec.JlannVectorsReader;
import io.github.jlann.store.internal.codec.JlannVectorsWriter;
import io.github.jlann.store.internal.codec.LuceneVersions;
import io.github.jlann.store.internal.codec.SegmentFactory;
import io.github.jlann.store.internal.codec.StandardCodec;
import io.github.jlann.store.internal.knn.FieldState;
import io.github.jlann.store.internal.knn.Similarities;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.KnnVectorsReader;
import org.apache.lucene.codecs.KnnVectorsWriter;
import org.apache.lucene.codecs.lucene95.OrdToDocDISIReaderConfiguration;
import org.apache.lucene.codecs.lucene99.Lucene99FlatVectorsFormat;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.store.DataOutput;
import org.apache.lucene.store.Directory;

/**
 * A Lucene vectors format that searches an inverted file (IVF) of quantised sketches.
 *
 * {@snippet :
 * IndexWriterConfig config = new IndexWriterConfig().setCodec(new JlannVectorsFormat().toCodec());
 * }
 *
 * <p>Lucene's own vector queries then search at a recall of 0.95, and {@link JlannVectorQuery} at
 * any accuracy. Readers need only this library on their class path, as every setting is stored.
 * Each flush and each merge fits a new transform width, cells and calibration to the segment's
 * vectors, and a graph if that layout is set. The recall is audited for each field of a directory,
 * so what the audit has learnt outlasts flushes, merges and reopened readers.
 *
 * <p>It runs on Lucene 10.5 and 10.6. On any other version, its first use throws an {@link
 * IllegalStateException}.
 *
 * <h2>Files</h2>
 *
 * <p>There are three files, each between an {@link CodecUtil#writeIndexHeader index header} and a
 * {@link CodecUtil#writeFooter footer}. The version is 3. Parts marked (3) are absent from version
 * 2, and those marked (2) also from version 1, whose vectors are in the {@code .vec} and {@code
 * .vemf} files of {@link Lucene99FlatVectorsFormat}. A <em>row</em> is a vector's ordinal. Numbers
 * are little-endian; {@code vint}, {@code vlong} and {@code string} are those of {@link
 * DataOutput}; a {@code name} is a string in lower case.
 *
 * <h3>{@code .vec}, vectors (2)</h3>
 *
 * <p>For each field this file holds the rows, aligned to 64 bytes; then the <em>wide</em> rows, as
 * floats; then the data of its {@link OrdToDocDISIReaderConfiguration}. A segment takes the
 * narrowest type that returns every bit, after any rounding that its {@link Precision} asks for.
 *
 * <pre>
 * int8, float16, bfloat16, float32   the values
 * uint8            each value less 128, as a signed byte
 * scaled_int8      float s, then a signed byte b for each value, which is s b if s is positive
 *                  and -s (b + 128) if it is negative
 * scaled_float16   float s, then a float16 h for each value, which is s h
 * </pre>
 *
 * <p>In a scaled type the values take at least four bytes. Where s is 0 they start with an int, the
 * number of the wide row that stands for this one.
 *
 * <h3>{@code .jlm}, metadata</h3>
 *
 * <p>{@code X^n} stands for n of X, and square brackets for a part that may be absent.
 *
 * <pre>
 * File           = (Rows*, int -1) (2), Field*, int -1
 * Rows           = int field number, name type, byte 1 if no merge may round them or else 0,
 *                  vint rows, vint wide rows, vlong offset in .vec,
 *                  the metadata of OrdToDocDISIReaderConfiguration
 * Field          = int field number, vint n, Transform^n, vlong bytes in .jld,
 *                  vint bytes of Description, Description
 * Transform      = name type, vint inputs, vint outputs, name norm, long seed, long fingerprint
 * Description    = name metric, name codes, name ranking, name transform,
 *                  vint sketch dimension (0 if the build chose it), long seed,
 *                  byte 1 for the graph layout or else 0 (2), name precision (2),
 *                  [Frame, byte 1 if sign codes have columns of bytes or else 0 (2),
 *                  Table of the rows, Table of the centroids, Graph (2), Calibration] if n &gt; 0
 * Frame          = name metric, double scale, float^dimension origin, byte b,
 *                  [double length of the shortest row, double of the longest] if b is 1
 * Table          = vint cells, Cell^cells, Region centroid sketches, byte b,
 *                  [Region centroids] if b is 1, Region centroid bytes, Region codes, Region ids,
 *                  [Region fine codes] in the table of the rows if n is 2
 * Cell           = vint first block, vint primary entries, vint all entries,
 *                  float centroid step, float centroid length,
 *                  float radius of the primary entries, float radius of all entries,
 *                  float mean squared residual of the primary entries,
 *                  float least and float greatest component along the mean
 * Graph          = vint degree (0 without a graph); if it is not 0, vint leading edges (3), which a
 *                  brief walk keeps to, and Region nodes
 * Region         = vlong offset in .jld, vlong length
 * Calibration    = Curves of the cells, Curves of the graph (2)
 * Curves         = vint c, Curve^c, for the nearest 1, 10, 100 and so on rows
 * Curve          = vint p, OperatingPoint^p
 * OperatingPoint = double effort, double recall, double codes scanned, double work (2)
 * </pre>
 *
 * <p>A field that is too small for codes has no transform. Otherwise the first transform makes the
 * sketches, and the second, if there is one, makes the fine codes that refine a shortlist. Matrices
 * are not stored, but drawn again from the seed. The fingerprint is four 16-bit measurements of the
 * matrix, and a reader refuses a segment whose transform it cannot reproduce.
 *
 * <p>The table of the rows is the inverted file. The table of the centroids has the same form, with
 * the centroids in place of rows, and leads a query to its nearest cells.
 *
 * <h3>{@code .jld}, data</h3>
 *
 * <p>This file holds the regions, each aligned to 64 bytes. A cell's entries fill blocks of 16
 * slots. First come its primary entries, the rows whose nearest centroid it has, and then the
 * entries that were spilled into it from other cells.
 *
 * <p>Below, A is the transform and m its number of outputs. For an entry, c is the centroid, r is
 * the residual from c, s is the signs of A r, f = |r|^2 / |A r|_1, and h is the component along the
 * mean. K is h under the dot product, and |r|^2 + 2 f (A c).s under any other metric.
 *
 * <pre>
 * centroid sketches  for each cell:  float^m
 * centroids          for each cell:  float^dimension; absent if A is a rotation, and in the
 *                                    table of the centroids, where the sketches serve instead
 * centroid bytes     for each cell:  a byte for each value of its centroid, in centroid steps;
 *                                    unused if the step is 0
 * ids                for each slot:  int row, or int cell in the table of the centroids
 * sign codes         for each block: (int^16)^(m/32) s, float^16 f, float^16 |r|^2, float^16 K
 *                    With columns of bytes, s is laid out as for the Edges below
 * int8 codes         for each slot:  float step, float rounding error, float |r|^2, float h,
 *                                    byte^m A r in steps
 * float codes        for each slot:  float 0, float 0, float |r|^2, float h, float^m A r
 * fine codes         for each slot:  float f, float K, int^(m/32) s, with the second transform as A
 * </pre>
 *
 * <p>The graph has a node for each primary entry, in the order of the cells within the table of the
 * centroids. Here w is m rounded up to a multiple of 32, and u is the node's sketch as its bytes
 * give it. For an edge, v is the neighbour's, s is the signs of v - u, and f = |v - u|^2 / |v -
 * u|_1. K is the difference of their h under the dot product, and |v - u|^2 + 2 f u.s under any
 * other metric.
 *
 * <pre>
 * nodes       for each node: int row, int cell, float step, float |u|^2, float h, byte^12 0,
 *                            byte^w u in steps, zeros up to a multiple of 64 bytes,
 *                            Edges^(degree/16), int^degree neighbouring node
 * Edges       (byte^16)^(w/8) s, float^16 f, float^16 K. Each 16 bytes hold eight signs of the
 *             edges 0, 8, 1, 9, and so on to 7, 15. A spare edge leads to the node itself
 * </pre>
 */
public final class JlannVectorsFormat extends KnnVectorsFormat {
  private final SegmentFactory factory;

  /** A format with the default settings. */
  public JlannVectorsFormat() {
    this(builder().toFactory());
  }

  JlannVectorsFormat(SegmentFactory factory) {
    // No version check here: Lucene creates every format on the class path, used or not.
    super("JlannVectorsFormat");
    this.factory = factory;
  }

  /** Starts a format with other settings. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * What the audit of recall has measured on Lucene's own queries of a field, for each kind of
   * request. Those ask each segment apart, so a report is about searches of segments, weighted by
   * their sizes. {@link JlannVectorQuery#audits} has the same for that query.
   */
  public static List<AuditReport> audits(Directory directory, String field) {
    return QueryAccess.get().reports(FieldState.of(directory, field).auditOfSegments());
  }

  /** Lucene's standard codec, with this format for every vector field. */
  public Codec toCodec() {
    LuceneVersions.check();
    return StandardCodec.with(this);
  }

  @Override
  public KnnVectorsWriter fieldsWriter(SegmentWriteState state) throws IOException {
    LuceneVersions.check();
    return new JlannVectorsWriter(state, factory);
  }

  @Override
  public KnnVectorsReader fieldsReader(SegmentReadState state) throws IOException {
    LuceneVersions.check();
    return new JlannVectorsReader(state);
  }

  @Override
  public int getMaxDimensions(String fieldName) {
    return RawRows.MAX_DIMENSION;
  }

  @Override
  public String toString() {
    return getName();
  }

  /** The settings of a format. The metric is each field's similarity. */
  public static final class Builder extends IndexSettings<Builder> {
    private Builder() {}

    /**
     * Makes the format.
     *
     * @throws IllegalArgumentException if the settings contradict each other
     */
    public JlannVectorsFormat build() {
      return new JlannVectorsFormat(toFactory());
    }

    private SegmentFactory toFactory() {
      QueryAccess access = QueryAccess.get();
      Map<Geometry, SegmentOptions> options = new EnumMap<>(Geometry.class);
      for (Geometry geometry : Geometry.values()) {
        options.put(geometry, access.options(this, geometry));
      }
      return new FittingFactory(
          field -> Objects.requireNonNull(options.get(Similarities.geometryOf(field))),
          access.workers(this));
    }
  }
}
