package io.github.jlann.datasets.internal.json;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Names;
import io.github.jlann.datasets.internal.table.JsonRecord;
import io.github.jlann.datasets.internal.table.NumberList;
import io.github.jlann.datasets.internal.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A line of an Elasticsearch or OpenSearch bulk file that says what to do with the next, and under
 * which id.
 */
final class BulkAction {
  private static final Set<String> KINDS = Set.of("index", "create", "update", "delete");
  private static final String ID = "_id";
  private static final String CHANGES = "doc.";
  private static final String WHOLE_DOCUMENT = "upsert.";

  /** How many ids of other actions are kept, to tell whether an update changes their documents. */
  private static final int KEPT_IDS = 1 << 16;

  private final Input input;
  private final long row;
  private final Table.Row line;
  private final String kind;

  BulkAction(Input input, long row, JsonRecord record) throws BadInputException {
    this.input = input;
    this.row = row;
    line = record.toRow();
    if (!isAction(record)) {
      throw bad("a bulk file needs an action, such as {\"index\": {}}, before each document");
    }
    kind = Objects.requireNonNull(record.soleObject());
  }

  static boolean isAction(JsonRecord record) {
    String key = record.soleObject();
    if (key == null || !KINDS.contains(key)) {
      return false;
    }
    Table.Row fields = record.toRow();
    // A record may also be wrapped in a field of such a name.
    return fields.cells().stream().noneMatch(NumberList.class::isInstance)
        && (fields.names().contains(key + "." + ID)
            || fields.names().stream().noneMatch(Names::isSurelyVector));
  }

  boolean hasDocument() {
    return !kind.equals("delete");
  }

  /** Returns the document's fields under this action's id, and adds that to the earlier ids. */
  Table.Row toRow(@Nullable JsonRecord document, Set<@Nullable String> earlier)
      throws BadInputException {
    Map<String, @Nullable Object> cells = new LinkedHashMap<>();
    int id = line.names().indexOf(kind + "." + ID);
    if (id >= 0) {
      cells.put(ID, line.cells().get(id));
    }
    if (!hasDocument()) {
      if (input.hints().wantsMetadataOnly()) {
        throw bad("a delete action changes no metadata; remove it, and use 'jlann delete'");
      }
      if (!input.hints().skipsMissing()) {
        throw bad("a delete action has no vector; skip such rows with --skip-missing-vectors");
      }
      input.noteOnce("delete actions are skipped, not carried out");
    } else if (document == null || isAction(document)) {
      throw bad("no document follows the action " + Messages.quote(kind));
    } else {
      Table.Row fields = document.toRow();
      String prefix = "";
      if (kind.equals("update") && input.hints().wantsMetadataOnly()) {
        prefix = CHANGES;
        if (!hasFields(fields, CHANGES)) {
          throw bad("this update has no fields in 'doc', and scripts are not run");
        }
      } else if (kind.equals("update")) {
        if (earlier.contains(null) || (id >= 0 && !earlier.add(String.valueOf(cells.get(ID))))) {
          throw bad(
              "this update may change a document above it, which is not carried out; load the file into its store, and export the result");
        }
        input.noteOnce("an update is read as a whole document, which replaces any with its id");
        prefix = hasFields(fields, WHOLE_DOCUMENT) ? WHOLE_DOCUMENT : CHANGES;
      } else if (id >= 0) {
        // Null stands for all the ids that there is no room for.
        earlier.add(earlier.size() < KEPT_IDS ? String.valueOf(cells.get(ID)) : null);
      }
      for (int i = 0; i < fields.names().size(); i++) {
        if (fields.names().get(i).startsWith(prefix)) {
          cells.putIfAbsent(
              fields.names().get(i).substring(prefix.length()), fields.cells().get(i));
        }
      }
    }
    return new Table.Row(
        List.copyOf(cells.keySet()),
        new ArrayList<>(cells.values()),
        document == null ? line.line() : document.toRow().line());
  }

  private static boolean hasFields(Table.Row document, String prefix) {
    return document.names().stream().anyMatch(name -> name.startsWith(prefix));
  }

  private BadInputException bad(String cause) {
    return input.badRow(row, line.line(), cause);
  }
}
