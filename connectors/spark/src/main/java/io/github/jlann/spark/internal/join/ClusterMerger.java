package io.github.jlann.spark.internal.join;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/**
 * Merges clusters that share a member, by union-find. A cluster is named by its least id as text,
 * so the order of the links does not matter.
 */
public final class ClusterMerger {
  private final Map<String, String> parents = new HashMap<>();

  private ClusterMerger() {}

  /** Takes and gives rows of an id and its cluster. */
  public static Iterator<Row> merge(Iterator<Row> links) {
    ClusterMerger merger = new ClusterMerger();
    links.forEachRemaining(link -> merger.link(link.getString(0), link.getString(1)));
    Iterator<String> ids = List.copyOf(merger.parents.keySet()).iterator();
    return new Blocks<>(
        ids, 1, some -> some.stream().map(id -> RowFactory.create(id, merger.rootOf(id))).toList());
  }

  private void link(String a, String b) {
    parents.putIfAbsent(a, a);
    parents.putIfAbsent(b, b);
    String first = rootOf(a);
    String second = rootOf(b);
    if (first.compareTo(second) < 0) {
      parents.put(second, first);
    } else {
      parents.put(first, second);
    }
  }

  private String rootOf(String id) {
    String at = id;
    while (!parentOf(at).equals(at)) {
      String grandparent = parentOf(parentOf(at));
      parents.put(at, grandparent);
      at = grandparent;
    }
    return at;
  }

  private String parentOf(String id) {
    return Objects.requireNonNull(parents.get(id));
  }
}
