package io.github.jlann.datasets.internal.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes the metadata of a row from the cells that are neither its vector nor its id. */
final class MetadataFields {
  private static final Pattern OBJECT = Pattern.compile("\\s*+\\{\\s*+[\"']");

  /** The columns whose fields are the metadata itself, and so need no prefix. */
  private static final Pattern HOLDER = Pattern.compile("(c?metadatas?|meta|payload)(_json)?");

  /** A string, or else a constant as Python prints it in a dict. */
  private static final Pattern PYTHON =
      Pattern.compile(
          "'(?:[^'\\\\]++|\\\\.)*+'|\"(?:[^\"\\\\]++|\\\\.)*+\"|\\b(True|False|None|nan)\\b");

  private static final Map<String, String> JSON_CONSTANTS =
      Map.of("True", "true", "False", "false", "None", "null", "nan", "null");

  private record Field(
      int position,
      String name,
      String key,
      boolean keepText,
      boolean keepLists,
      boolean mayUnpack) {}

  private final Input input;
  private final List<Field> fields = new ArrayList<>();

  /** Takes the positions of the metadata columns by their names. */
  MetadataFields(Input input, Layout layout, Map<String, Integer> positions) {
    this.input = input;
    Set<String> taken = new HashSet<>(positions.keySet());
    positions.forEach(
        (name, position) -> {
          Matcher prefix = Layout.METADATA_PREFIX.matcher(name);
          boolean declared = prefix.lookingAt();
          String key =
              declared && taken.add(name.substring(prefix.end()))
                  ? name.substring(prefix.end())
                  : name;
          // A document, or one value among the metadata, is text whatever it looks like.
          boolean mayUnpack = !declared && !Names.isProse(name);
          fields.add(
              new Field(
                  position,
                  name,
                  key,
                  layout.text().contains(name),
                  !layout.unread().contains(name),
                  mayUnpack));
        });
  }

  /** Tells whether the text starts like a JSON object. */
  static boolean isObject(String text) {
    return OBJECT.matcher(text).lookingAt();
  }

  Map<String, Object> of(Table.Row row, long number) throws IOException {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Field field : fields) {
      Object cell = row.cells().get(field.position());
      boolean unread =
          (cell instanceof NumberList || cell instanceof List<?>)
              && (!field.keepLists() || ListColumns.isUnread(field.name(), cell));
      Object value = unread ? null : Cells.metadata(cell, field.keepText());
      if (value != null) {
        values.put(field.key(), value);
      }
    }
    for (Field field : fields) {
      if (field.mayUnpack() && values.get(field.key()) instanceof String text && isObject(text)) {
        unpack(field.key(), text, number, values);
      }
    }
    return values;
  }

  /** Adds the fields of an object. A column of the same name keeps its value. */
  private void unpack(String column, String text, long number, Map<String, Object> values)
      throws IOException {
    Table.Row object = parse(text, number);
    if (object == null) {
      object =
          parse(
              PYTHON
                  .matcher(text)
                  .replaceAll(
                      hit ->
                          hit.group(1) == null
                              ? "$0"
                              : JSON_CONSTANTS.getOrDefault(hit.group(1), "")),
              number);
    }
    if (object == null) {
      input.noteOnce(
          "some cells of column " + Messages.quote(column) + " are not valid JSON, and stay text");
      return;
    }
    input.noteOnce("unpacking the JSON objects in column " + Messages.quote(column));
    boolean isHolder = HOLDER.matcher(Names.leaf(column)).matches();
    for (int i = 0; i < object.names().size(); i++) {
      String name = object.names().get(i);
      Object cell = object.cells().get(i);
      Object value = ListColumns.isUnread(name, cell) ? null : Cells.metadata(cell, true);
      if (value != null) {
        values.putIfAbsent(
            isHolder && !values.containsKey(name) ? name : column + "." + name, value);
      }
    }
  }

  private Table.@Nullable Row parse(String text, long number) throws IOException {
    try (JsonParser json = JsonRecord.PARSERS.createParser(text)) {
      JsonRecord record = new JsonRecord(input, number);
      json.nextToken();
      record.add("", json);
      return json.nextToken() == null ? record.toRow() : null;
    } catch (JsonProcessingException | BadInputException ignored) {
      return null;
    }
  }
}
