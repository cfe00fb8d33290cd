package io.github.jlann.store.internal.folder;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.quantization.CodeType;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.Rounding;
import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Precision;
import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.codec.io.StoredNames;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.text.Analyzers;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/**
 * What a store records with each commit, as Lucene's user data.
 *
 * @param version that of the format; an older one stays until the first change
 * @param dimension 0 until the first entry or calibration
 * @param nextNumber one more than any id that has ever been a whole number
 * @param idsAreRows whether all entries came in one load, with the ids 0, 1, 2 and so on
 * @param analyzer the name of the one that has indexed every text; empty if none has
 * @param model the name of what has made the vectors; empty if nobody has stated one
 * @param id random, and shared with backups; empty in format version 1
 */
public record StoreState(
    int version,
    SegmentOptions options,
    int dimension,
    long nextNumber,
    boolean idsAreRows,
    QueryCalibration calibration,
    String analyzer,
    String model,
    String id) {
  /**
   * Version 2 adds the layout, the precision, the calibration, the analyser and the id. Version 3
   * adds the model, the default analyser of its own, and dates and times in metadata.
   */
  public static final int VERSION = 3;

  public static final String VERSION_KEY = "jlann.version";

  /** Longer numbers are names; counting on from them could overflow. */
  private static final Pattern NUMBER = Pattern.compile("0|[1-9][0-9]{0,17}");

  public static StoreState empty(SegmentOptions options) {
    return new StoreState(
        VERSION, options, 0, 0, true, QueryCalibration.NONE, Analyzers.DEFAULT, "", newId());
  }

  private static String newId() {
    return HexFormat.of().formatHex(StringHelper.randomId());
  }

  /** The state of a store that must be new. */
  public static StoreState fresh(
      @Nullable StoreState stored, SegmentOptions options, StoreFolder folder) throws IOException {
    if (stored != null) {
      throw folder.occupied();
    }
    return empty(options);
  }

  public Geometry geometry() {
    return options.geometry();
  }

  /**
   * The state once an entry has been added.
   *
   * @param position its place in a batch, or {@link VectorChecks#UNNUMBERED}
   * @throws IllegalArgumentException if its vector does not fit
   */
  public StoreState admit(Entry entry, long position) {
    int length = entry.vector().length;
    try {
      if (dimension == 0) {
        CheckedRows.checkSupported(length, "row", position);
      }
      CheckedRows.check(
          entry.vector(),
          dimension == 0 ? length : dimension,
          geometry(),
          position == VectorChecks.UNNUMBERED ? "vector" : "row",
          position);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          e.getMessage() + " (id " + Documents.quoted(entry.id()) + ")", e);
    }
    if (dimension == 0) {
      SegmentBuilder.check(options, length);
    }
    long number = NUMBER.matcher(entry.id()).matches() ? Long.parseLong(entry.id()) : -1;
    return new StoreState(
        version,
        options,
        length,
        Math.max(nextNumber, number + 1),
        false,
        calibration,
        analyzer,
        model,
        id);
  }

  /** Throws unless a query fits. Any length does until the store has a dimension. */
  public void checkQuery(float[] query, long number) {
    int expected = dimension == 0 && query != null ? query.length : dimension;
    CheckedRows.check(query, expected, geometry(), "query", number);
  }

  /** The state once queries are kept for calibration. Like entries, they fix the dimension. */
  public StoreState admitQueries(float[][] queries) {
    if (dimension == 0 && queries.length > 0) {
      checkQuery(queries[0], 0);
      int length = queries[0].length;
      CheckedRows.checkSupported(length, "query", 0);
      SegmentBuilder.check(options, length);
      return new StoreState(
              version, options, length, nextNumber, idsAreRows, calibration, analyzer, model, id)
          .admitQueries(queries);
    }
    for (int i = 0; i < queries.length; i++) {
      checkQuery(queries[i], i);
    }
    return this;
  }

  public StoreState withIdsAreRows(boolean value) {
    return new StoreState(
        version, options, dimension, nextNumber, value, calibration, analyzer, model, id);
  }

  public StoreState with(QueryCalibration other) {
    return new StoreState(
        version, options, dimension, nextNumber, idsAreRows, other, analyzer, model, id);
  }

  public StoreState withAnalyzer(String name) {
    return new StoreState(
        version, options, dimension, nextNumber, idsAreRows, calibration, name, model, id);
  }

  public StoreState withModel(String name) {
    return new StoreState(
        version, options, dimension, nextNumber, idsAreRows, calibration, analyzer, name, id);
  }

  /** A store keeps the id of one that it replaces, and so can be backed up to the same folder. */
  public StoreState replacing(@Nullable StoreState old) {
    return old == null || old.id().isEmpty()
        ? this
        : new StoreState(
            version,
            options,
            dimension,
            nextNumber,
            idsAreRows,
            calibration,
            analyzer,
            model,
            old.id());
  }

  /** The document of an admitted entry. Its text is indexed if all others are. */
  public List<IndexableField> documentOf(Entry entry, Analyzers analyzers) throws IOException {
    boolean isIndexed = !analyzer.isEmpty() && entry.text().isPresent();
    return Documents.of(entry, geometry(), isIndexed ? analyzers.matching(analyzer) : null);
  }

  public boolean isCurrent() {
    return version == VERSION;
  }

  public StoreState upgraded() {
    return new StoreState(
        VERSION,
        options,
        dimension,
        nextNumber,
        idsAreRows,
        calibration,
        analyzer,
        model,
        id.isEmpty() ? newId() : id);
  }

  public Layout layout() {
    return options.graph() ? Layout.GRAPH : Layout.CELLS;
  }

  public Precision precision() {
    return Precision.valueOf(options.rounding().name());
  }

  public Map<String, String> toUserData() {
    assert isCurrent() : "only the current format is written";
    Map<String, String> data = new HashMap<>();
    data.put(VERSION_KEY, Integer.toString(version));
    data.put("jlann.metric", StoredNames.of(options.geometry()));
    data.put("jlann.codes", StoredNames.of(options.code()));
    data.put("jlann.ranking", StoredNames.of(options.ranking()));
    data.put("jlann.transform", StoredNames.of(options.transform()));
    data.put("jlann.sketchDimension", Integer.toString(options.sketchDimension()));
    data.put("jlann.seed", Long.toString(options.seed()));
    data.put("jlann.layout", StoredNames.of(layout()));
    data.put("jlann.precision", StoredNames.of(options.rounding()));
    data.put("jlann.dimension", Integer.toString(dimension));
    data.put("jlann.nextNumber", Long.toString(nextNumber));
    data.put("jlann.idsAreRows", Boolean.toString(idsAreRows));
    data.put("jlann.analyzer", analyzer);
    data.put("jlann.model", model);
    data.put("jlann.id", id);
    calibration.addTo(data);
    return data;
  }

  /** The state at a folder's last commit, or null if it has none. */
  public static @Nullable StoreState ofLastCommit(StoreFolder folder, Directory directory)
      throws IOException {
    return folder.holdsIndex()
        ? folder.explaining(
            () ->
                fromUserData(SegmentInfos.readLatestCommit(directory).getUserData(), folder.path()))
        : null;
  }

  public static StoreState fromUserData(Map<String, String> data, Path folder) throws IOException {
    String version = data.get(VERSION_KEY);
    if (version == null) {
      throw new FileSystemException(
          folder.toString(), null, "is a Lucene index, but not a JLANN store");
    }
    if (IntStream.rangeClosed(1, VERSION).mapToObj(Integer::toString).noneMatch(version::equals)) {
      throw new FileSystemException(
          folder.toString(),
          null,
          "has format version "
              + version
              + " and needs a newer release of JLANN; this one reads up to "
              + VERSION);
    }
    UnaryOperator<String> value = key -> Objects.requireNonNull(data.get("jlann." + key), key);
    SegmentOptions options =
        new SegmentOptions(
            StoredNames.parse(Geometry.class, value.apply("metric")),
            StoredNames.parse(CodeType.class, value.apply("codes")),
            StoredNames.parse(Norm.class, value.apply("ranking")),
            StoredNames.parse(TransformType.class, value.apply("transform")),
            Integer.parseInt(value.apply("sketchDimension")),
            Long.parseLong(value.apply("seed")),
            StoredNames.parse(Layout.class, data.getOrDefault("jlann.layout", "cells"))
                == Layout.GRAPH,
            StoredNames.parse(Rounding.class, data.getOrDefault("jlann.precision", "lossless")));
    return new StoreState(
        Integer.parseInt(version),
        options,
        Integer.parseInt(value.apply("dimension")),
        Long.parseLong(value.apply("nextNumber")),
        Boolean.parseBoolean(value.apply("idsAreRows")),
        QueryCalibration.from(data, Integer.parseInt(version)),
        data.getOrDefault("jlann.analyzer", ""),
        data.getOrDefault("jlann.model", ""),
        data.getOrDefault("jlann.id", ""));
  }
}
