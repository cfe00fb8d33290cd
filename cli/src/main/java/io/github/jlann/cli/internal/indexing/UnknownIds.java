package io.github.jlann.cli.internal.indexing;

import io.github.jlann.datasets.internal.io.Messages;
import java.util.function.Consumer;

/** Counts the ids that a command was given and the index lacks. */
public final class UnknownIds {
  private long count;
  private String first = "";

  public void add(String id) {
    if (count++ == 0) {
      first = id;
    }
  }

  public long count() {
    return count;
  }

  public void tell(Consumer<String> notes) {
    if (count > 0) {
      notes.accept(
          "Not in the index: "
              + Messages.quote(first)
              + (count == 1 ? "." : " and " + (count - 1) + " more."));
    }
  }
}
