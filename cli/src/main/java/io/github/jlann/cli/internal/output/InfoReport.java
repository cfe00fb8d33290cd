package io.github.jlann.cli.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.query.IndexInfo;
import io.github.jlann.store.Filter;
import io.github.jlann.store.StoreInfo;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Locale;
import java.util.function.Consumer;

/** Describes a store, for people or as JSON. */
public final class InfoReport {
  private InfoReport() {}

  public static String text(StoreInfo info) {
    StringBuilder text = new StringBuilder();
    line(
        text,
        "Vectors",
        info.size() + (info.deleted() == 0 ? "" : ", and " + info.deleted() + " deleted"));
    line(text, "Dimension", info.dimension());
    info.model().ifPresent(model -> line(text, "Model", Messages.oneLine(model)));
    line(text, "Metric", info.metric());
    line(text, "Layout", info.layout());
    line(text, "Precision", info.precision());
    int queries = info.calibrationQueries();
    line(
        text,
        "Calibrated",
        queries == 0 ? "on its own vectors" : "on a sample of queries: " + queries);
    line(
        text,
        "On disk",
        String.format(
            Locale.ROOT,
            "%.1f MB, format version %d",
            (double) info.bytesOnDisk() / 1e6,
            info.formatVersion()));
    line(
        text,
        "Texts",
        info.analyzer()
            .map(
                name ->
                    info.searchableTexts()
                        + ", by the analyser "
                        + Messages.quote(name)
                        + (name.equals("standard") ? "; 'jlann upgrade' has a better one" : ""))
            .orElse("not indexed; see 'jlann upgrade'"));
    line(text, "Metadata", keys(info));
    for (IndexInfo segment : info.segments()) {
      line(text, "Segment", segment.rows() + " rows, " + segment + ", seed " + segment.seed());
    }
    return text.toString();
  }

  /** Notes the keys that there are if a filter passes nothing, as one may be mistyped. */
  public static void noteIfNothingPasses(VectorStore store, Filter filter, Consumer<String> notes)
      throws IOException {
    if (store.count(filter) == 0) {
      notes.accept("Nothing passes the filter. Metadata keys: " + keys(store.info()) + ".");
    }
  }

  /** The first few metadata keys. */
  public static String keys(StoreInfo info) {
    return info.metadataKeys().isEmpty() ? "none" : Messages.quoted(info.metadataKeys());
  }

  private static void line(StringBuilder text, String label, Object value) {
    text.append(String.format(Locale.ROOT, "%-10s %s%n", label, value));
  }

  public static String json(StoreInfo info) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("formatVersion", info.formatVersion());
      json.writeNumberField("size", info.size());
      json.writeNumberField("deleted", info.deleted());
      json.writeNumberField("dimension", info.dimension());
      json.writeStringField("model", info.model().orElse(null));
      json.writeStringField("metric", info.metric().toString());
      json.writeStringField("layout", info.layout().toString());
      json.writeStringField("precision", info.precision().toString());
      json.writeNumberField("calibrationQueries", info.calibrationQueries());
      json.writeNumberField("bytesOnDisk", info.bytesOnDisk());
      json.writeStringField("analyzer", info.analyzer().orElse(null));
      json.writeNumberField("searchableTexts", info.searchableTexts());
      json.writeArrayFieldStart("metadataKeys");
      for (String key : info.metadataKeys()) {
        json.writeString(key);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("segments");
      for (IndexInfo segment : info.segments()) {
        write(segment, json);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    return text + System.lineSeparator();
  }

  private static void write(IndexInfo segment, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeNumberField("rows", segment.rows());
    json.writeStringField("transform", segment.transform().map(Object::toString).orElse(null));
    json.writeNumberField("sketchDimension", segment.sketchDimension());
    json.writeStringField("codes", segment.codes().toString());
    json.writeStringField("ranking", segment.ranking().toString());
    json.writeNumberField("seed", segment.seed());
    json.writeStringField("layout", segment.layout().toString());
    json.writeNumberField("cells", segment.cells());
    json.writeNumberField("rawBytes", segment.rawBytes());
    json.writeNumberField("overheadBytes", segment.overheadBytes());
    json.writeEndObject();
  }
}
