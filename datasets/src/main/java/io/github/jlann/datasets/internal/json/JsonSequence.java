package io.github.jlann.datasets.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.table.JsonRecord;
import io.github.jlann.datasets.internal.table.Table;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Streams JSON Lines, or the elements of top-level arrays, in one pass. */
final class JsonSequence implements Table {
  private final Input input;
  private final JsonParser json;
  private final Set<@Nullable String> bulkIds = new HashSet<>();
  private @Nullable JsonToken pending;
  private boolean insideArray;
  private boolean hasHeader;
  private boolean isBulk;
  private long rows;

  JsonSequence(Input input, JsonParser json) {
    this.input = input;
    this.json = json;
  }

  @Override
  public @Nullable Row next() throws IOException {
    JsonRecord record = nextRecord();
    if (record == null) {
      return null;
    }
    isBulk |= rows == 0 && BulkAction.isAction(record);
    Row row = record.toRow();
    if (isBulk) {
      BulkAction action = new BulkAction(input, rows + 1, record);
      row = action.toRow(action.hasDocument() ? nextRecord() : null, bulkIds);
    }
    rows++;
    return row;
  }

  private @Nullable JsonRecord nextRecord() throws IOException {
    try {
      for (JsonToken token = nextToken(); token != null; token = nextToken()) {
        if (token == JsonToken.END_ARRAY) {
          insideArray = false;
          continue;
        }
        JsonRecord record = new JsonRecord(input, rows + 1);
        if (token == JsonToken.START_ARRAY && !insideArray) {
          JsonToken first = json.nextToken();
          if (first == JsonToken.END_ARRAY) {
            record.addOpenArray(json);
            // Alone in its file, an empty array is a list of no rows.
            pending = rows == 0 ? json.nextToken() : null;
            return rows == 0 && pending == null ? null : record;
          }
          insideArray = first.isStructStart();
          if (!insideArray) {
            record.addOpenArray(json);
            return record;
          }
        }
        hasHeader |= json.currentToken() == JsonToken.START_OBJECT;
        record.add("", json);
        return record;
      }
      return null;
    } catch (JsonProcessingException e) {
      throw JsonFile.malformed(input, e);
    }
  }

  private @Nullable JsonToken nextToken() throws IOException {
    JsonToken token = pending != null ? pending : json.nextToken();
    pending = null;
    return token;
  }

  @Override
  public boolean hasHeader() {
    return hasHeader;
  }
}
