package io.github.jlann.cli.internal.indexing;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.CheckedRows;
import io.github.jlann.datasets.internal.io.Hints;
import io.github.jlann.datasets.internal.io.RawRow;
import io.github.jlann.eval.internal.Progress;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table of ids with the metadata keys to set or remove, which is read as {@code build} reads. */
public record MetadataFile(Path path, @Nullable String idColumn) {
  /** Applies the rows in their order, and returns how many of them met an entry. */
  long applyTo(VectorStore store, Consumer<String> notes, Progress progress) throws IOException {
    Hints hints =
        Hints.NONE.with(Hints.Flag.METADATA_ONLY).withNames(null, idColumn, null).withNotes(notes);
    UnknownIds unknown = new UnknownIds();
    long count = 0;
    try (CheckedRows rows = CheckedRows.open(path, hints)) {
      for (RawRow row = rows.next(); row != null; row = rows.next()) {
        count++;
        String id = row.id();
        if (id == null) {
          throw new BadInputException(path + ": its rows need ids; name them with --id-column");
        }
        if (!apply(id, row.metadata(), store, count)) {
          unknown.add(id);
        }
        progress.report("Updating", rows.progress());
      }
    }
    unknown.tell(notes);
    return count - unknown.count();
  }

  private boolean apply(String id, Map<String, Object> cells, VectorStore store, long row)
      throws IOException {
    Map<String, Object> set = new LinkedHashMap<>();
    List<String> remove = new ArrayList<>();
    cells.forEach(
        (key, value) -> {
          if (RawRow.NULL.equals(value)) {
            remove.add(key);
          } else {
            set.put(key, value);
          }
        });
    try {
      if (!remove.isEmpty()) {
        Set<String> keys = store.get(id).map(entry -> entry.metadata().keySet()).orElse(Set.of());
        remove.addAll(fieldsOf(remove, keys));
        remove.removeAll(set.keySet());
      }
      return store.updateMetadata(id, set, remove);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(path + ": row " + row + ": " + e.getMessage(), e);
    }
  }

  /** A nested object is stored as its fields' dotted paths, so a null for it must remove those. */
  private static List<String> fieldsOf(List<String> nulls, Set<String> keys) {
    return nulls.stream()
        .filter(name -> !keys.contains(name))
        .flatMap(object -> keys.stream().filter(key -> key.startsWith(object + ".")))
        .toList();
  }
}
