package io.github.jlann.datasets.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.internal.io.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Writes lines with the fields {@code id}, {@code vector}, {@code metadata} and {@code text}. */
final class JsonLinesEncoder implements RowEncoder {
  private static final JsonFactory JSON = new JsonFactory().setRootValueSeparator("");

  private final OutputStream out;
  private final TextLimits limits;
  private final boolean withTexts;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final JsonGenerator json;
  private long rows;

  JsonLinesEncoder(OutputStream out, TextLimits limits, boolean withTexts) {
    this.out = out;
    this.limits = limits;
    this.withTexts = withTexts;
    try {
      json = JSON.createGenerator(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void write(VectorRow row) throws IOException {
    rows++;
    limits.checkColumns(
        rows, (row.id() == null ? 1L : 2L) + (withTexts ? 1 : 0) + row.metadata().size());
    // The reader also limits the total length of the fields' paths.
    limits.checkLength(
        rows,
        "idvector".length()
            + row.metadata().keySet().stream()
                .mapToLong(key -> "metadata.".length() + (long) key.length())
                .sum());
    line.reset();
    json.writeStartObject();
    if (row.id() != null) {
      json.writeStringField("id", row.id());
    }
    json.writeArrayFieldStart("vector");
    for (float value : row.vector()) {
      json.writeNumber(FloatText.of(value));
    }
    json.writeEndArray();
    if (!row.metadata().isEmpty()) {
      json.writeObjectFieldStart("metadata");
      for (Map.Entry<String, Object> field : row.metadata().entrySet()) {
        json.writeFieldName(field.getKey());
        writeValue(json, field.getValue());
      }
      json.writeEndObject();
    }
    if (withTexts) {
      // Even a null is written, since a reader looks for the column in the first rows.
      json.writeStringField("text", row.text());
    }
    json.writeEndObject();
    json.writeRaw('\n');
    json.flush();
    if (line.size() > Limits.RECORD_LENGTH) {
      limits.checkLength(rows, line.toString(UTF_8).length());
    }
    line.writeTo(out);
  }

  /** Returns a metadata value as JSON text. */
  static String toJson(Object value) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      writeValue(json, value);
    }
    return text.toString();
  }

  private static void writeValue(JsonGenerator json, Object value) throws IOException {
    if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        json.writePOJO(item);
      }
      json.writeEndArray();
    } else {
      json.writePOJO(value);
    }
  }

  @Override
  public void finish(long rows, int dimension) throws IOException {
    out.flush();
  }
}
