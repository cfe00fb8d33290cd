package io.github.jlann.store.internal.search;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.query.internal.search.Groups;
import io.github.jlann.store.internal.document.MetadataFields;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.apache.lucene.util.BytesRef;

/** Groups the entries by their values for a metadata key, whose index gives a group's members. */
record KeyGroups(View view, List<View.Part> parts, String key) implements Groups.Grouping {
  @Override
  public Groups.Members groupOf(int doc) {
    try {
      Map<String, Set<BytesRef>> values = valuesOf(doc);
      return sink -> forEachMember(values, sink);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The terms and points of a document's value, by field. */
  private Map<String, Set<BytesRef>> valuesOf(int doc) throws IOException {
    Object value = view.records(new int[] {doc})[0].payload().metadata().get(key);
    Map<String, Set<BytesRef>> values = new HashMap<>();
    for (Object element : value == null ? List.of() : MetadataFields.elementsOf(value)) {
      values
          .computeIfAbsent(MetadataFields.fieldOf(key, element), absent -> new HashSet<>())
          .add(MetadataFields.bytesOf(element));
    }
    return values;
  }

  private void forEachMember(Map<String, Set<BytesRef>> values, IntPredicate sink) {
    for (View.Part part : parts) {
      for (Map.Entry<String, Set<BytesRef>> field : values.entrySet()) {
        try {
          part.leaf()
              .find(
                  field.getKey(),
                  field.getValue(),
                  rows -> {
                    int row = rows.nextDoc();
                    while (row != NO_MORE_DOCS && sink.test(part.leaf().base() + row)) {
                      row = rows.nextDoc();
                    }
                  });
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
  }
}
