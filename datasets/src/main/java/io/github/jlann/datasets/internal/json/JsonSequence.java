package io.github.jlann.datasets.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.table.Table;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Streams JSON Lines, or the elements of top-level arrays, in one pass. */
final class JsonSequence implements Table {
  private final Input input;
  private final JsonParser json;
  private boolean insideArray;
  private boolean hasHeader;
  private long rows;

  JsonSequence(Input input, JsonParser json) {
    this.input = input;
    this.json = json;
  }

  @Override
  public @Nullable Row next() throws IOException {
    try {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.END_ARRAY) {
          insideArray = false;
          continue;
        }
        JsonRecord record = new JsonRecord(input, rows + 1);
        if (token == JsonToken.START_ARRAY && !insideArray) {
          JsonToken first = json.nextToken();
          if (first == JsonToken.END_ARRAY && rows == 0 && json.nextToken() == null) {
            return null;
          }
          if (first == JsonToken.END_ARRAY) {
            throw input.badRow(rows + 1, 0, "the vector is empty");
          }
          insideArray = first.isStructStart();
          if (!insideArray) {
            record.addOpenArray(json);
            rows++;
            return record.toRow();
          }
        }
        hasHeader |= json.currentToken() == JsonToken.START_OBJECT;
        record.add("", json);
        rows++;
        return record.toRow();
      }
      return null;
    } catch (JsonProcessingException e) {
      throw JsonFile.malformed(input, e);
    }
  }

  @Override
  public boolean hasHeader() {
    return hasHeader;
  }
}
