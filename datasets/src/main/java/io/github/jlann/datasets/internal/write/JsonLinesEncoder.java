package io.github.jlann.datasets.internal.write;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.github.jlann.datasets.VectorRow;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;

/** Writes one object per line, with the fields {@code id}, {@code vector} and {@code metadata}. */
final class JsonLinesEncoder implements RowEncoder {
  private static final JsonFactory JSON = new JsonFactory().setRootValueSeparator("");

  private final JsonGenerator json;

  JsonLinesEncoder(OutputStream out) {
    try {
      json = JSON.createGenerator(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void write(VectorRow row) throws IOException {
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
        json.writePOJOField(field.getKey(), field.getValue());
      }
      json.writeEndObject();
    }
    json.writeEndObject();
    json.writeRaw('\n');
  }

  @Override
  public void finish(long rows, int dimension) throws IOException {
    json.flush();
  }
}
