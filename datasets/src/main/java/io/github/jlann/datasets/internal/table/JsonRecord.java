package io.github.jlann.datasets.internal.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.RawRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Flattens the JSON values of one row into cells that are named by their dotted paths. */
public final class JsonRecord {
  /** Makes parsers that are lenient about syntax and strict about the limits. */
  public static final JsonFactory PARSERS =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxStringLength(Limits.RECORD_LENGTH)
                  .maxNameLength(Limits.RECORD_LENGTH)
                  .build())
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          // Labels used as keys never repeat, so a table of names would only grow.
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          // NaN is parsed so that the message can name its row.
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_SINGLE_QUOTES,
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS)
          .build();

  private final Input input;
  private final long row;
  private final Map<String, @Nullable Object> cells = new LinkedHashMap<>();
  private long line;
  private long start;
  private long nameChars;
  private @Nullable String soleObject;

  public JsonRecord(Input input, long row) {
    this.input = input;
    this.row = row;
  }

  /** Adds the value at the current token under a name, which is empty for the row itself. */
  public void add(String name, JsonParser json) throws IOException {
    begin(json);
    value(name, json);
  }

  /** Adds a row that is an array, whose first element is the current token. */
  public void addOpenArray(JsonParser json) throws IOException {
    begin(json);
    array("", json);
  }

  private void begin(JsonParser json) {
    start = json.currentTokenLocation().getCharOffset();
    line = line == 0 ? json.currentTokenLocation().getLineNr() : line;
  }

  /** Reads a value. An object may have been entered already, to look at its first key. */
  private void value(String name, JsonParser json) throws IOException {
    if (json.currentToken() == JsonToken.START_ARRAY) {
      json.nextToken();
      array(name, json);
    } else if (isScalar(json)) {
      checkLength(json);
      put(name.isEmpty() ? "1" : name, scalar(json));
    } else {
      for (boolean first = true; json.currentToken() == JsonToken.FIELD_NAME; first = false) {
        String key = json.currentName();
        boolean isObject = json.nextToken() == JsonToken.START_OBJECT;
        if (name.isEmpty()) {
          soleObject = first && isObject ? key : null;
        }
        value(child(name, key), json);
        json.nextToken();
      }
    }
  }

  /** Enters an object, and tells whether the value is a scalar or MongoDB's wrapper of one. */
  private static boolean isScalar(JsonParser json) throws IOException {
    if (json.currentToken() == JsonToken.START_OBJECT) {
      json.nextToken();
    }
    return json.currentToken() == JsonToken.FIELD_NAME
        ? ExtendedJson.isWrapper(json.currentName())
        : json.currentToken().isScalarValue();
  }

  private void array(String name, JsonParser json) throws IOException {
    NumberList.Builder numbers = new NumberList.Builder(16);
    Object first = json.currentToken().isNumeric() ? scalar(json) : null;
    for (; addNumber(numbers, json); json.nextToken()) {
      if (numbers.size() > Limits.DIMENSION) {
        throw bad(Limits.listTooLong());
      }
    }
    NumberList list = numbers.build();
    if (json.currentToken() == JsonToken.END_ARRAY) {
      checkLength(json);
      put(name.isEmpty() ? "1" : name, list.size() == 0 && !name.isEmpty() ? List.of() : list);
      return;
    }
    checkCount(list.size());
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 0; i < list.size(); i++) {
      items.add(i == 0 && first != null ? first : list.get(i));
    }
    mixedArray(name, json, items);
  }

  /** Adds the current value if it is a number or null. */
  private static boolean addNumber(NumberList.Builder numbers, JsonParser json) throws IOException {
    if (json.currentToken() == JsonToken.VALUE_NUMBER_FLOAT) {
      numbers.add(json.getDoubleValue());
      return true;
    }
    boolean isNumber =
        isScalar(json)
            && switch (json.currentToken()) {
              case VALUE_NUMBER_INT, VALUE_NULL -> true;
              case FIELD_NAME -> ExtendedJson.isNumber(json.currentName());
              default -> false;
            };
    if (isNumber) {
      numbers.addCell(scalar(json));
    }
    return isNumber;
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
      } else if (isScalar(json)) {
        checkLength(json);
        items.add(scalar(json));
      } else {
        value(position == 1 ? name : name + "[" + position + "]", json);
      }
    }
    if (!name.isEmpty() && !items.isEmpty()) {
      put(name, items);
    }
  }

  private static @Nullable Object scalar(JsonParser json) throws IOException {
    return switch (json.currentToken()) {
      case FIELD_NAME -> ExtendedJson.read(json);
      case VALUE_NULL -> null;
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case VALUE_NUMBER_FLOAT -> json.getDoubleValue();
      case VALUE_NUMBER_INT ->
          json.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? json.getBigIntegerValue()
              : Long.valueOf(json.getLongValue());
      default -> json.getText();
    };
  }

  private void put(String name, @Nullable Object cell) throws BadInputException {
    if (cells.containsKey(name)) {
      throw bad("the field " + Messages.quote(name) + " appears twice");
    }
    cells.put(name, cell == null && input.hints().wantsMetadataOnly() ? RawRow.NULL : cell);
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

  /** Returns the key if the row is an object whose only member is another object, or else null. */
  public @Nullable String soleObject() {
    return soleObject;
  }

  public Table.Row toRow() {
    return new Table.Row(List.copyOf(cells.keySet()), new ArrayList<>(cells.values()), line);
  }
}
