package io.github.jlann.store.internal.read;

import io.github.jlann.store.Entry;
import io.github.jlann.store.Filter;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Reads entries that will be written again, where damage would get a fresh checksum. */
public final class Copies {
  private Copies() {}

  /**
   * Verifies the segments of some entries. A segment is verified once, and again where that adds
   * little.
   */
  public static void verify(List<View.Part> parts) throws IOException {
    for (View.Part part : parts) {
      if (part.leaf() instanceof StoredLeaf stored
          && (!stored.verified().get() || part.size() >= stored.liveCount() / 2.0)) {
        stored.verify();
      }
    }
  }

  /** Users copy stores this way, so it verifies what it reads. */
  public static void forEachEntry(View view, Filter filter, Consumer<Entry> action)
      throws IOException {
    List<View.Part> parts = View.inStoredOrder(view.parts(filter));
    verify(parts);
    for (View.Part part : parts) {
      int[] previous = {-1};
      view.forEach(
          List.of(part),
          (unused, row, stored) -> {
            part.segment().segment().readAhead(previous[0], row);
            previous[0] = row;
            action.accept(View.entry(part.segment(), row, stored));
          });
    }
  }
}
