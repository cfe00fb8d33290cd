package io.github.jlann.datasets.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Flattens the JSON values of one row into cells that are named by their dotted paths. */
final class JsonRecord {
  private final Input input;
  private final long row;
  private final Map<String, @Nullable Object> cells = new LinkedHashMap<>();
  private long line;
  private long start;
  private long nameChars;

  JsonRecord(Input input, long row) {
    this.input = input;
    this.row = row;
  }

  /** Adds the value at the current token under a name, which is empty for the row itself. */
  void add(String name, JsonParser json) throws IOException {
    begin(json);
    value(name, json);
  }

  /** Adds a row that is an array, whose first element is the current token. */
  void addOpenArray(JsonParser json) throws IOException {
    begin(json);
    array("", json);
  }

  private void begin(JsonParser json) {
    start = json.currentTokenLocation().getCharOffset();
    line = line == 0 ? json.currentTokenLocation().getLineNr() : line;
  }

  private void value(String name, JsonParser json) throws IOException {
    if (json.currentToken() == JsonToken.START_OBJECT) {
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        json.nextToken();
        // MongoDB wraps its own types, as in {"$oid": ...}.
        value(key.equals("$oid") || key.equals("$date") ? name : child(name, key), json);
      }
    } else if (json.currentToken() == JsonToken.START_ARRAY) {
      json.nextToken();
      array(name, json);
    } else {
      checkLength(json);
      put(name.isEmpty() ? "1" : name, scalar(json));
    }
  }

  private void array(String name, JsonParser json) throws IOException {
    double[] numbers = new double[16];
    int count = 0;
    Object first = json.currentToken().isNumeric() ? scalar(json) : null;
    for (;
        json.currentToken().isNumeric() || json.currentToken() == JsonToken.VALUE_NULL;
        json.nextToken()) {
      if (count == numbers.length) {
        if (count >= Limits.DIMENSION) {
          throw bad("a list is over the limit of " + Limits.DIMENSION + " dimensions");
        }
        numbers = Arrays.copyOf(numbers, 2 * count);
      }
      numbers[count++] = json.currentToken().isNumeric() ? json.getDoubleValue() : Double.NaN;
    }
    if (json.currentToken() == JsonToken.END_ARRAY) {
      checkLength(json);
      put(
          name.isEmpty() ? "1" : name,
          count == 0 && !name.isEmpty() ? List.of() : Arrays.copyOf(numbers, count));
      return;
    }
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      items.add(i == 0 ? first : Double.valueOf(numbers[i]));
      checkCount(items.size());
    }
    mixedArray(name, json, items);
  }

  /** The row's own array is a tuple of columns; any other is a list or wraps more values. */
  private void mixedArray(String name, JsonParser json, List<@Nullable Object> items)
      throws IOException {
    int position = items.size();
    for (int i = 0; name.isEmpty() && i < position; i++) {
      put(Integer.toString(i + 1), items.get(i));
    }
    for (; json.currentToken() != JsonToken.END_ARRAY; json.nextToken()) {
      checkCount(++position);
      if (name.isEmpty()) {
        value(Integer.toString(position), json);
      } else if (json.currentToken().isStructStart()) {
        value(position == 1 ? name : name + "[" + position + "]", json);
      } else {
        checkLength(json);
        items.add(scalar(json));
      }
    }
    if (!name.isEmpty() && !items.isEmpty()) {
      put(name, items);
    }
  }

  private static @Nullable Object scalar(JsonParser json) throws IOException {
    return switch (json.currentToken()) {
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

  void put(String name, @Nullable Object cell) throws BadInputException {
    if (cells.containsKey(name)) {
      throw bad("the field " + Messages.quote(name) + " appears twice");
    }
    cells.put(name, cell);
    checkCount(cells.size());
    nameChars += name.length();
    if (nameChars > Limits.RECORD_LENGTH) {
      throw bad("the paths of the fields are " + Limits.tooLong());
    }
  }

  private static String child(String parent, String key) {
    return parent.isEmpty() ? key : parent + "." + key;
  }

  private void checkCount(int count) throws BadInputException {
    if (count > Limits.COLUMNS) {
      throw bad("has " + Limits.tooManyColumns());
    }
  }

  private void checkLength(JsonParser json) throws BadInputException {
    if (json.currentTokenLocation().getCharOffset() - start > Limits.RECORD_LENGTH) {
      throw bad("the record is " + Limits.tooLong());
    }
  }

  private BadInputException bad(String cause) {
    return input.badRow(row, line, cause);
  }

  Table.Row toRow() {
    return new Table.Row(List.copyOf(cells.keySet()), new ArrayList<>(cells.values()), line);
  }
}
