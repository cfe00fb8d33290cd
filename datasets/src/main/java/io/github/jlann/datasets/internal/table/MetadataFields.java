package io.github.jlann.datasets.internal.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Names;
import io.github.jlann.datasets.internal.io.RawRow;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the metadata of a row from the cells that are neither its vector nor its id. */
final class MetadataFields {
  private static final Pattern OBJECT = Pattern.compile("\\s*+\\{\\s*+[\"']");

  private static final Pattern LIST = Pattern.compile("(?s)\\[\\s*+([\"'\\d].*)?]");

  /** Tags as DuckDB and PostgreSQL print them, without quotes. */
  private static final Pattern BARE_LIST = Pattern.compile("[\\[{]([^\"'\\[\\]{}]*+)[]}]");

  /** The columns whose fields are the metadata itself, and so need no prefix. */
  private static final Pattern HOLDER = Pattern.compile("(c?metadatas?|meta|payload)(_json)?");

  /** A string, with the space that NumPy prints for a comma, a constant, or a no-break space. */
  private static final Pattern PYTHON =
      Pattern.compile(
          "('(?:[^'\\\\]++|\\\\.)*+'|\"(?:[^\"\\\\]++|\\\\.)*+\")(\\s++(?=['\"]))?|\\b(?:True|False|None|nan)\\b|\u00a0");

  private static final Map<String, String> JSON_CONSTANTS =
      Map.of("True", "true", "False", "false", "None", "null", "nan", "null", "\u00a0", " ");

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

  /** Tells whether the text looks like an object or a list. */
  static boolean isNested(String text) {
    return OBJECT.matcher(text).lookingAt() || LIST.matcher(text).matches();
  }

  Map<String, Object> of(Table.Row row, long number) throws IOException {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Field field : fields) {
      Object cell = row.cells().get(field.position());
      boolean unread =
          (cell instanceof NumberList || cell instanceof List<?>)
              && (!field.keepLists() || ListColumns.isUnread(field.name(), cell));
      Object list =
          cell instanceof Untyped untyped ? list(field.name(), untyped.text(), number) : null;
      if (!unread) {
        put(field.key(), list == null ? cell : list, field.keepText(), values);
      }
    }
    for (Field field : fields) {
      if (field.mayUnpack()
          && values.get(field.key()) instanceof String text
          && OBJECT.matcher(text).lookingAt()) {
        unpack(field.key(), text, number, values);
      }
    }
    return values;
  }

  private void put(
      String key, @Nullable Object cell, boolean keepText, Map<String, Object> values) {
    Object value = RawRow.NULL.equals(cell) ? cell : Cells.metadata(cell, keepText);
    if (cell instanceof BigInteger whole && whole.bitLength() <= Long.SIZE) {
      // Ranges need a number, and metadata has none that holds all 64 bits.
      input.noteOnce(
          "numbers past 2^63 in %s are rounded; %s has them in full"
              .formatted(Messages.quote(key), Messages.quote(key + ".digits")));
      values.putIfAbsent(key, whole.doubleValue());
      values.putIfAbsent(key + ".digits", whole.toString());
    } else if (value != null) {
      values.putIfAbsent(key, value);
    }
  }

  /** Returns the list of labels that a cell of delimited text spells, or else null. */
  private @Nullable Object list(String name, String text, long number) throws IOException {
    if (!(text.endsWith("]") || text.endsWith("}")) || Names.isProse(name)) {
      return null;
    }
    Table.Row parsed = text.startsWith("[") ? parse("{'list':" + text + "}", number) : null;
    if (parsed != null && parsed.names().equals(List.of("list"))) {
      Object list = parsed.cells().getFirst();
      return ListColumns.isUnread(name, list) || ListColumns.isLong(name, list) ? null : list;
    }
    Matcher bare = BARE_LIST.matcher(text);
    return Names.isTags(name) && bare.matches()
        ? Stream.of(bare.group(1).split(","))
            .map(String::strip)
            .filter(tag -> !tag.isEmpty())
            .toList()
        : null;
  }

  /** Adds the fields of an object. A column of the same name keeps its value. */
  private void unpack(String column, String text, long number, Map<String, Object> values)
      throws IOException {
    Table.Row object = parse(text, number);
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
      if (!ListColumns.isUnread(name, cell)) {
        put(isHolder && !values.containsKey(name) ? name : column + "." + name, cell, true, values);
      }
    }
  }

  /** Reads JSON, or else what Python prints. */
  private Table.@Nullable Row parse(String text, long number) throws IOException {
    Table.Row json = parseJson(text, number);
    return json != null
        ? json
        : parseJson(PYTHON.matcher(text).replaceAll(MetadataFields::asJson), number);
  }

  private static String asJson(MatchResult python) {
    return python.group(2) != null ? "$1," : JSON_CONSTANTS.getOrDefault(python.group(), "$0");
  }

  private Table.@Nullable Row parseJson(String text, long number) throws IOException {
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
