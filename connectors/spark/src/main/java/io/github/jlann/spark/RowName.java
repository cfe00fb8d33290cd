package io.github.jlann.spark;

import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * What an error calls a row: its id, or else its place in the running task's partition.
 *
 * @param noun "row" or "query"
 */
record RowName(String noun, @Nullable Object id, long position) {
  private static final int MAX_SHOWN = 60;

  static String quoted(Object id) {
    String text = id.toString();
    return "'" + (text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text) + "'";
  }

  String requireId() {
    if (id == null) {
      throw refusal("has a null id");
    }
    return id.toString();
  }

  IllegalArgumentException refusal(String cause) {
    return new IllegalArgumentException(this + " " + cause);
  }

  @Override
  public String toString() {
    return id == null || id.equals("")
        ? noun + " " + position + " of partition " + TaskContext.getPartitionId()
        : "the " + noun + " with id " + quoted(id);
  }
}
