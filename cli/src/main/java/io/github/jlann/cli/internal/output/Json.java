package io.github.jlann.cli.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.JsonpCharacterEscapes;
import io.github.jlann.datasets.internal.write.FloatText;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns maps, lists, vectors and metadata values into one line of JSON, and back. */
public final class Json {
  // Some line readers also end a line at U+2028 and U+2029, so those are escaped.
  private static final JsonFactory GENERATORS =
      new JsonFactory().setCharacterEscapes(JsonpCharacterEscapes.instance());

  private Json() {}

  /** JSON has no times, NaN or infinities, so those become strings. */
  public static String of(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = GENERATORS.createGenerator(text)) {
      write(value, json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
    switch (value) {
      case null -> json.writeNull();
      case Map<?, ?> fields -> {
        json.writeStartObject();
        for (Map.Entry<?, ?> field : fields.entrySet()) {
          json.writeFieldName(String.valueOf(field.getKey()));
          write(field.getValue(), json);
        }
        json.writeEndObject();
      }
      case List<?> items -> {
        json.writeStartArray();
        for (Object item : items) {
          write(item, json);
        }
        json.writeEndArray();
      }
      case float[] vector -> {
        json.writeStartArray();
        for (float coordinate : vector) {
          json.writeNumber(FloatText.of(coordinate));
        }
        json.writeEndArray();
      }
      case Number number -> json.writePOJO(number);
      case Boolean flag -> json.writeBoolean(flag);
      default -> json.writeString(value.toString());
    }
  }

  /** Reads the parser's only value as a Map, List, String, Long, Double or Boolean, or null. */
  public static @Nullable Object parse(JsonParser json) throws IOException {
    if (json.nextToken() == null) {
      throw new JsonParseException(json, "there is no value");
    }
    Object value = read(json);
    if (json.nextToken() != null) {
      throw new JsonParseException(json, "more follows the first value");
    }
    return value;
  }

  private static @Nullable Object read(JsonParser json) throws IOException {
    return switch (json.currentToken()) {
      case START_OBJECT -> {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
          json.nextToken();
          fields.put(name, read(json));
        }
        yield fields;
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(json));
        }
        yield items;
      }
      case VALUE_NULL -> null;
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case VALUE_NUMBER_FLOAT -> json.getDoubleValue();
      case VALUE_NUMBER_INT ->
          json.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? json.getText()
              : Long.valueOf(json.getLongValue());
      default -> json.getText();
    };
  }
}
